#include "tests/support/oracle.h"

namespace durer::test {
namespace {

Asset textured_square(const TextureMap& map) {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, dvec3(0), {1, 0, 0}, {0, 1, 0});
  Material material = diffuse(vec3(1));
  material.diffuse_map = map;
  return model_of(triangles, {material});
}

Rgba bilinear(const Image& image, const vec2& uv, bool clamp) {
  const dvec2 at = dvec2(uv.x, 1 - uv.y) * dvec2(image.size()) - 0.5;
  const auto texel = [&](int i, int j) {
    const ivec2 index = ivec2(glm::floor(at)) + ivec2(i, j);
    const ivec2 inside =
        clamp ? glm::clamp(index, ivec2(0), image.size() - 1) : (index % image.size() + image.size()) % image.size();
    return vec3(unpack_rgba(image.at(inside.x, inside.y)));
  };
  const vec2 fraction = glm::fract(at);
  return pack_rgba(glm::mix(glm::mix(texel(0, 0), texel(1, 0), fraction.x),
                            glm::mix(texel(0, 1), texel(1, 1), fraction.x), fraction.y));
}

}  // namespace

TEST_CASE("a texture shown pixel for texel keeps every byte") {
  Image image({256, 256});
  for (uint32_t i = 0; i < 256 * 256; ++i)
    image.at(int(i % 256), int(i / 256)) = pack_rgba(i % 256, i / 256, (i * 7) % 256);
  const RenderRequest request = request_of(textured_square(map_of(image)), unit_square_camera(), {256, 256});
  for_each_simd_target([&] { CHECK(count_differing(draw(request), image) == 0); });
}

TEST_CASE("magnified textures are bilinear and perspective-correct, repeating or clamped") {
  Random random(3);
  Image image({7, 5});
  for (int i = 0; i < 35; ++i) image.at(i % 7, i / 7) = static_cast<Rgba>(random.bits()) | 0xFF000000;
  std::vector<TestTriangle> triangles;
  add_patch(triangles, 5, [](double u, double v) { return dvec3(4 * u - 2, -1, -4 * v); });
  for (const bool clamp : {false, true}) {
    Material material = diffuse(vec3(1));
    material.diffuse_map = {
        map_of(image).texture, {2, 0, 0, 1.5F, -0.5F, -0.2F}, clamp ? TextureSampler::clamped() : TextureSampler{}};
    const RenderRequest request = request_of(model_of(triangles, {material}),
                                             {.position = {0.3, 1, 1}, .focal_point = {0, -1, -1.5}}, {200, 150});
    const dmat4 to_clip =
        request.camera.volume(request.aspect(), request.scene->bounds()).projection() * request.camera.view();
    const std::vector<OracleSample> samples = oracle_rasterise(triangles, {to_clip, request.size});
    for_each_simd_target([&] {
      const Image drawn = draw(request);
      int right = 0;
      for (int i = 0; i < 200 * 150; ++i) {
        if (samples[i].triangle == nullptr || samples[i].doubtful) continue;
        const vec2 uv = material.diffuse_map.transform * vec3(samples[i].mix(&TestCorner::uv), 1);
        if (distance(drawn.at(i % 200, i / 200), bilinear(image, uv, clamp)) > 2) FAIL("wrong at pixel ", i);
        ++right;
      }
      CHECK(right > 15'000);
    });
  }
}

TEST_CASE("a minified chequerboard is the grey of half the light") {
  Image image({512, 512});
  for (int i = 0; i < 512 * 512; ++i) image.at(i % 512, i / 512) = (i + i / 512) % 2 == 0 ? kWhite : pack_rgba(0, 0, 0);
  RenderRequest request = request_of(textured_square(map_of(image)), unit_square_camera(), {77, 77});
  for (const bool trilinear : {false, true}) {
    request.settings.quality.trilinear = trilinear;
    for_each_simd_target([&] {
      CHECK(count_differing(draw(request), Image({77, 77}, pack_rgba(188, 188, 188)), 1) == 0);
    });
  }
}

TEST_CASE("a long strip keeps its rows apart when it is shrunk along its length") {
  Image strip({9000, 40});
  const Image colours = four_colours(2);
  for (int i = 0; i < 9000 * 40; ++i) strip.at(i % 9000, i / 9000) = colours.at(i % 9000 / 4500, i / 9000 / 20);
  CHECK(shows_four_colours(draw_unit_square(textured_square(map_of(strip)))));
}

TEST_CASE("extreme texture coordinates stay inside the texture") {
  for (const float scale : {1e30F, -1e12F, 1e-30F}) {
    const RenderRequest request =
        request_of(textured_square({map_of(Image({5, 3}, kGreen)).texture, {scale, 0, 0, scale, scale, scale}}),
                   unit_square_camera(), {16, 16});
    for_each_simd_target([&] { CHECK(count_differing(draw(request), Image({16, 16}, kGreen)) == 0); });
  }
}

}  // namespace durer::test
