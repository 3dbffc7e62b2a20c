#include "engine/modes/table.h"
#include "tests/support/oracle.h"

namespace durer::test {
namespace {

/// The textbook formulas, in double precision.
dvec3 light_at(const dvec3& position, const dvec3& normal, const Material& material, const RenderRequest& request) {
  const dvec3 to_eye =
      request.camera.orthographic ? -request.camera.forward() : glm::normalize(request.camera.position - position);
  dvec3 colour = material.emission + material.diffuse * request.settings.environment->sky;
  for (const Light& light : request.settings.lights) {
    const dvec3 to_light = light.kind == Light::Kind::Point ? glm::normalize(light.position_or_direction - position)
                                                            : light.position_or_direction;
    const double facing = std::max(glm::dot(normal, to_light), 0.0);
    const double cosine = request.settings.shading == Shading::Phong
                              ? glm::dot(glm::reflect(-to_light, normal), to_eye)
                              : glm::dot(normal, glm::normalize(to_light + to_eye));
    const double highlight =
        request.settings.shading == Shading::Lambert ? 0 : std::pow(std::max(cosine, 0.0), material.shininess);
    colour += dvec3(light.colour) *
              (dvec3(material.diffuse) * facing + dvec3(material.specular) * highlight * std::min(16 * facing, 1.0));
  }
  return colour;
}

dvec3 expected_light(const OracleSample& sample, const Material& material, const RenderRequest& request) {
  const dmat4 to_world = request.scene->models[0].placement.matrix();
  const auto light = [&](const dvec3& position, const dvec3& normal) {
    return light_at(transform_point(to_world, position),
                    glm::normalize(normal * glm::inverse(dmat3(to_world))) * (sample.front ? 1.0 : -1.0), material,
                    request);
  };
  const auto& [a, b, c] = sample.triangle->corners;
  if (request.settings.shading == Shading::Flat)
    return light((a.position + b.position + c.position) / 3.0,
                 glm::cross(b.position - a.position, c.position - a.position));
  if (request.settings.shading != Shading::Gouraud)
    return light(sample.mix(&TestCorner::position), sample.mix(&TestCorner::normal));
  return dmat3(light(a.position, a.normal), light(b.position, b.normal), light(c.position, c.normal)) * sample.weights;
}

/// The normal as it is stored, so that the test measures shading and not quantisation.
vec3 stored(const dvec3& normal) { return unpack_normal(pack_normal(glm::normalize(normal))); }

}  // namespace

TEST_CASE("each kind of shading matches its formula, on front and back faces, wherever the mesh is placed") {
  for (uint64_t seed = 1; seed <= 15; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::vector<TestTriangle> triangles(40);
    for (TestTriangle& made : triangles) {
      made = triangle(random.in_cube(1), random.in_cube(1), random.in_cube(1));
      const auto& [a, b, c] = made.corners;
      const dvec3 face = glm::normalize(glm::cross(b.position - a.position, c.position - a.position));
      for (TestCorner& corner : made.corners) corner.normal = stored(face + random.in_cube(0.4));
    }
    const Material material{.diffuse = {0.5F, 0.3F, 0.2F},
                            .specular = vec3(0.4F),
                            .emission = {0, 0, 0.05F},
                            .shininess = std::pow(4.0F, float(1 + seed % 4))};
    RenderRequest request =
        request_of(model_of(triangles, {material}), {.position = random.direction() * 3.0, .orthographic = seed == 2},
                   {150, 100}, find_mode("shaded"));
    request.settings.shading =
        std::array{Shading::BlinnPhong, Shading::Phong, Shading::Lambert, Shading::Gouraud, Shading::Flat}[seed % 5];
    Scene scene = *request.scene;
    if (seed > 10)
      scene.models[0].placement = {.translation = {0.1, 0, 0}, .rotation = random.in_cube(180), .scale = {1, 0.8, 1.3}};
    request.scene = std::make_shared<Scene>(scene);
    request.settings.rig = Rig::Custom;
    request.settings.lights = {{Light::Kind::Directional, random.direction(), {0.7F, 0.6F, 0.5F}},
                               {Light::Kind::Point, request.camera.position + random.in_cube(1), {0.2F, 0.4F, 0.5F}}};
    if (seed == 5) request.settings.lights = {{Light::Kind::Directional, -request.camera.forward()}};
    request.settings.environment = {vec3(0.1F), vec3(0.1F)};
    const dmat4 to_clip = request.camera.volume(request.aspect(), request.scene->bounds()).projection() *
                          request.camera.view() * scene.models[0].placement.matrix();
    const std::vector<OracleSample> samples = oracle_rasterise(triangles, {to_clip, request.size});
    for_each_simd_target([&] {
      const Image image = draw(request);
      int compared = 0;
      int worst = 0;
      for (int i = 0; i < 150 * 100; ++i) {
        if (samples[i].triangle == nullptr || samples[i].doubtful) continue;
        ++compared;
        worst =
            std::max(worst, distance(image.at(i % 150, i / 150),
                                     pack_rgba(linear_to_srgb(vec3(expected_light(samples[i], material, request))))));
      }
      CHECK(compared > 3000);
      CHECK(worst <= 1);
    });
  }
}

TEST_CASE("the basic preset shows a surface that faces the eye in its base colour") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, dvec3(0), {1, 0, 0}, {0, 1, 0});
  Material material = diffuse(vec3(1));
  material.diffuse_map = map_of(four_colours());
  CHECK(shows_four_colours(draw_unit_square(model_of(triangles, {material}), find_mode("textured"))));
  CHECK(pixel_at(draw_unit_square(model_of(triangles, {material}), find_mode("shaded")), 0.25, 0.25) == kWhite);
}

TEST_CASE("depth is linear from black to white over what is visible") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-1, 0, 2}, {3, 0, -6}, {0, 1, 0});  // The surface extends out of view on both sides.
  const Asset model = model_of(triangles);
  for_each_simd_target([&] {
    const Image image = draw_unit_square(model, find_mode("depth"));
    for (int x = 0; x < 64; ++x) CHECK(distance(image.at(x, 9), pack_rgba(vec3(static_cast<float>(x) / 63))) <= 1);
  });
}

TEST_CASE("normals show as colours, turned toward the eye on a back face") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, dvec3(0), {1, 0, -0.75}, {0, 0.5, 0});
  add_quad(triangles, {0, 0.5, 0}, {0, 0.5, 0}, {1, 0, 0});
  const Asset model = model_of(triangles);
  for_each_simd_target([&] {
    const Image image = draw_unit_square(model, find_mode("normals"));
    CHECK(distance(pixel_at(image, 0.5, 0.25), pack_rgba(vec3(0.8F, 0.5F, 0.9F))) <= 1);
    CHECK(distance(pixel_at(image, 0.5, 0.75), pack_rgba(vec3(0.5F, 0.5F, 1))) <= 1);
  });
}

TEST_CASE("a normal map tilts along the surface's own u and v") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {1, 0, 0}, {0, 1, 0}, {-1, 0, 0});  // Here u runs along +y and v along -x.
  Material material;
  material.normal_map =
      map_of(Image({4, 4}, pack_rgba(vec3(0.48F, 0.36F, 0.8F) * 0.5F + 128 / 255.0F)), TexelKind::Data);
  const Asset model = model_of(triangles, {material});
  for_each_simd_target([&] {
    CHECK(distance(pixel_at(draw_unit_square(model, find_mode("normals")), 0.4, 0.3),
                   pack_rgba(vec3(-0.36F, 0.48F, 0.8F) * 0.5F + 0.5F)) <= 1);
  });
}

TEST_CASE("anti-aliasing gives an edge pixel its share of the light, and leaves the background untouched") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-1, -1, 0}, {1 + 10.25 / 32, 0, 0}, {0, 3, 0});
  RenderRequest request = request_of(model_of(triangles), unit_square_camera(), {32, 32});
  request.settings.quality.samples = 16;
  request.settings.background = {{0, 0, 0.3F}, {0, 0, 0.3F}};
  for_each_simd_target([&] {
    const Image image = draw(request);
    CHECK(image.at(9, 5) == kWhite);
    CHECK(distance(image.at(10, 5), pack_rgba(linear_to_srgb(0.25F + 0.75F * srgb_to_linear(vec3(0, 0, 0.3F))))) <= 1);
    CHECK(image.at(11, 5) == pack_rgba(vec3(0, 0, 0.3F)));
  });
}

}  // namespace durer::test
