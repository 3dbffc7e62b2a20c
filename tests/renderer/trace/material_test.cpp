#include "renderer/trace/bsdf.h"
#include "renderer/trace/subsurface.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

SurfacePoint point_made_of(const Material& material, bool is_front = true) {
  return {{0, 0, 0},        {0, 0, 1},         {0, 0, 1}, is_front,        0, 0, &material,
          material.diffuse, material.specular, vec3(0),   material.opacity};
}

vec3 at_angle(double degrees) { return {std::sin(glm::radians(degrees)), 0, std::cos(glm::radians(degrees))}; }

Material read_optics(const std::string& statements) {
  return read_model({{"model.obj", "mtllib m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"},
                     {"m.mtl", "newmtl a\n" + statements}})
      .materials.back();
}

}  // namespace

TEST_CASE("glass bends light by Snell's law, and reflects all of it past the critical angle") {
  const Material glass{.illumination = 7};
  for (const double degrees : {0.0, 20.0, 41.0, 42.5, 60.0, 85.0}) {
    const vec3 toward_eye = at_angle(degrees);
    const auto entering = Bsdf(point_made_of(glass), toward_eye).specular_bounces();
    CHECK(entering[1].direction.x == Approx(-toward_eye.x / 1.5));
    CHECK(entering[1].direction.z < 0);
    CHECK(entering[0].weight.r + entering[1].weight.r == Approx(1));
    const auto leaving = Bsdf(point_made_of(glass, false), toward_eye).specular_bounces();
    if (degrees < 41.81) {
      CHECK(leaving[1].direction.x == Approx(-toward_eye.x * 1.5));
    } else {
      CHECK(leaving[0].weight.r == Approx(1));
      CHECK(leaving[1].weight.r == 0);
    }
  }
  CHECK(fresnel_reflectance(1, 1.5F) == Approx(0.04));
  // At Brewster's angle only one polarisation is reflected: ((n^2 - 1) / (n^2 + 1))^2 of it.
  CHECK(fresnel_reflectance(std::cos(std::atan(1.5F)), 1.5F) == Approx(std::pow(1.25 / 3.25, 2) / 2));
}

TEST_CASE("no material gains energy, and sampling agrees with evaluating") {
  Random random(7);
  for (int i = 0; i < 200; ++i) {
    const auto colour = [&] { return i % 4 == 0 ? vec3(1) : vec3(random.in_cube(0.5) + 0.5); };
    const Material material{.diffuse = i % 7 == 0 ? vec3(0) : colour(),
                            .specular = colour(),
                            .shininess = static_cast<float>(std::exp2(random.between(0, i % 2 == 0 ? 5 : 13))),
                            .opacity = i % 3 == 0 ? static_cast<float>(random.between(0, 1)) : 1,
                            .refractive_index = static_cast<float>(random.between(0.8, 2.5)),
                            .transmission = colour(),
                            .illumination = random.whole(0, 9)};
    const Bsdf bsdf(point_made_of(material, i % 5 != 0), at_angle(random.between(0, 85)));
    constexpr int kSamples = 4096;
    vec3 scattered(0);
    vec3 rough(0);
    vec3 integral(0);
    for (int k = 0; k < kSamples; ++k) {
      const Bounce bounce = bsdf.sample(Sampler(1, static_cast<uint32_t>(k)).pair());
      scattered += bounce.weight / float{kSamples};
      if (bounce.kind == Scattering::Rough) rough += bounce.weight / float{kSamples};
      integral += bsdf.evaluate(stratified_direction(k, 2 * kSamples)).value * (2 * kPiF / kSamples);
    }
    CHECK(brightest(scattered) < 1.005F);
    if (material.shininess < 32) CHECK(brightest(glm::abs(rough - integral)) < 0.02F);
  }
}

TEST_CASE("light under a translucent surface comes out elsewhere, in the material's colour") {
  Material wax = diffuse({0.9, 0.6, 0.3});
  wax.translucency = 0.02F;
  std::vector<TestTriangle> triangles = inward_box(true);
  for (TestTriangle& face : triangles) std::swap(face.corners[1], face.corners[2]);
  Progress progress;
  const RayScene scene(Surfaces(std::make_shared<Scene>(scene_of(model_of(triangles, {wax, wax, wax})))), pool(),
                       progress);
  const TraceRay ray{{0.1, 0.2, 2}, {0, 0, -1}};
  const SurfacePoint entry = scene.point_of(scene.nearest(ray), ray, 0);
  vec3 fraction(0);
  vec3 spread(0);
  for (uint32_t i = 0; i < 4000; ++i) {
    Sampler sampler(0, i);
    SurfacePoint exit = entry;
    const vec3 weight = walk_under_surface(scene, exit, wax.diffuse, sampler) / 4000.0F;
    fraction += weight;
    spread += weight * std::min(glm::distance(exit.position, entry.position), 0.3F);
  }
  CHECK(brightest(glm::abs(fraction - wax.diffuse)) < 0.08F);
  CHECK(spread.b / fraction.b > 0.01F);
  CHECK(spread.r / fraction.r > 1.5F * spread.b / fraction.b);
}

TEST_CASE("MTL says what is mirror, glass and translucent, and exporters' blanket settings do not") {
  CHECK(read_optics("Ks 1 1 1\nillum 3\n").is_mirror());
  const Material glass = read_optics("illum 7\nNi 1.33\nTf 1 0.5 0\n");
  CHECK(glass.is_glass());
  CHECK(glass.refractive_index == Approx(1.33));
  CHECK(glass.transmission.g == Approx(0.214).epsilon(0.001));
  CHECK(read_optics("illum 4\nd 0.4\n").glass_fraction() == Approx(0.6));
  CHECK(read_optics("illum 4\nd 0\n").glass_fraction() == 1);
  CHECK(!read_optics("illum 4\nTf 1 1 1\nNi 1\n").is_glass());
  CHECK(!read_optics("Kd 0.8 0.8 0.8\nKs 1 1 1\nNs 50\nillum 7\n").is_glass());
  CHECK(read_optics("Translucency 0,25\n").translucency == 0.25F);
  CHECK(!read_optics("Kd 1 1 1\n").translucency);
}

}  // namespace durer::test
