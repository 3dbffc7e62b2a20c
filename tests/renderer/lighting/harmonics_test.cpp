#include "engine/modes/table.h"
#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "renderer/environment/sky.h"
#include "tests/support/folder.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

constexpr int kDirections = 20'000;

template <class Function>
Harmonics projected(const Function& function) {
  Harmonics sum{};
  for (int i = 0; i < kDirections; ++i) {
    const vec3 direction = stratified_direction(i, kDirections);
    add_scaled(sum, harmonics_at(direction), function(direction) * 4 * kPiF / kDirections);
  }
  return sum;
}

float largest_difference(Harmonics a, const Harmonics& b) {
  add_scaled(a, b, -1);
  return std::max(*std::max_element(a.begin(), a.end()), -*std::min_element(a.begin(), a.end()));
}

/// Returns an equirectangular map that has 1 + x in red, 1 + y in green and 1 + z in blue.
Plane<vec3> sloping_sky() {
  Plane<vec3> image({128, 64});
  for (int i = 0; i < 128 * 64; ++i) {
    const dvec2 angles = (dvec2(ivec2(i % 128, i / 128)) + 0.5) * (kPi / 64) - dvec2(kPi, 0);
    image.at(i % 128, i / 128) = 1.0 + dvec3(std::sin(angles.x) * std::sin(angles.y), std::cos(angles.y),
                                             -std::cos(angles.x) * std::sin(angles.y));
  }
  return image;
}

}  // namespace

TEST_CASE("the harmonics are orthonormal") {
  for (size_t i = 0; i < kHarmonics; ++i) {
    Harmonics unit{};
    unit[i] = 1;
    CHECK(largest_difference(projected([&](const vec3& d) { return harmonics_at(d)[i]; }), unit) < 1e-3F);
  }
}

TEST_CASE("projecting then rotating equals rotating then projecting") {
  Random random(1);
  for (int i = 0; i < 8; ++i) {
    const mat3 rotation = rotation_about(random.direction(), random.between(0, 2 * kPi));
    const auto lumpy = [a = vec3(random.direction()), b = vec3(random.direction())](const vec3& d) {
      return std::exp(4 * (glm::dot(a, d) - 1)) + std::abs(glm::dot(b, d));
    };
    CHECK(largest_difference(HarmonicRotation(rotation)(projected(lumpy)),
                             projected([&](const vec3& d) { return lumpy(d * rotation); })) < 2e-3F);
    const vec3 normal = random.direction();
    CHECK(largest_difference(cosine_lobe(normal), projected([&](const vec3& d) {
                               return std::max(glm::dot(d, normal), 0.0F) / kPiF;
                             })) < 1e-3F);
  }
}

TEST_CASE("a lamp shows its colour on a surface facing it, and does not ring on the far side") {
  Random random(4);
  for (int i = 0; i < 500; ++i) {
    const vec3 lamp = random.direction();
    const vec3 normal = random.direction();
    const Harmonics light = lamp_harmonics(lamp);
    CHECK(dot(light, cosine_lobe(lamp)) == Approx(1).epsilon(1e-4));
    const float shown = dot(light, cosine_lobe(normal));
    CHECK(std::abs(shown - std::max(glm::dot(lamp, normal), 0.0F)) < 0.17F);
    if (glm::dot(lamp, normal) < -0.5F) CHECK(shown < 0.005F);
  }
}

TEST_CASE("an environment gives the same light whether looked up, sampled or projected, however it is turned") {
  const mat3 turn = rotation_about(glm::normalize(dvec3(1, 2, 3)), 1);
  const Sky sky{
      .map = std::make_shared<EnvironmentMap>("sky", sloping_sky().view()), .map_to_world = turn, .strength = 2};
  Random random(9);
  for (int i = 0; i < 10; ++i) {
    const vec3 normal = random.direction();
    CHECK(glm::distance(sky.sharp_radiance(normal), 2.0F + 2.0F * (normal * turn)) < 0.01F);
    const vec3 exact = 2.0F + (normal * turn) * (4 / 3.0F);
    CHECK(glm::distance(sky.ambient_term().at(normal), exact) < 0.01F);
    vec3 estimate(0);
    for (uint32_t k = 0; k < 2048; ++k) {
      const Sky::Sample sample = sky.sample(Sampler(0, k).pair());
      estimate += sample.radiance * (std::max(glm::dot(sample.direction, normal), 0.0F) / kPiF / sample.density / 2048);
    }
    CHECK(glm::distance(estimate, exact) < 0.03F);
  }
  const Sky gradient{{{0.3, 0.4, 0.5}, {0.2, 0.1, 0.2}}, {0, 0, 1}};
  CHECK(glm::distance(gradient.ambient_term().at({0, 0, 1}), gradient.gradient.sky) < 1e-4F);
}

TEST_CASE("an environment lights the rasterised modes, and is the backdrop") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-0.2, -0.2, 0}, {0.4, 0, 0}, {0, 0.4, 0});
  RenderRequest request =
      request_under_sky(model_of(triangles), {.position = {1, 1, 3}}, {45, 31}, find_mode("shaded"), 0);
  request.settings.hdr = {std::make_shared<EnvironmentMap>("sky", sloping_sky().view()), 0, 1, true};
  request.settings.transparent = false;
  for_each_simd_target([&] {
    const LinearImage image = light_of(request);
    const auto at = [&](int x, int y) { return vec3(image[0].at(x, y), image[1].at(x, y), image[2].at(x, y)); };
    CHECK(glm::distance(at(22, 15), vec3(1, 1, 5 / 3.0)) < 0.01F);
    for (const ivec2 pixel : {ivec2(0, 0), ivec2(44, 3), ivec2(9, 30)})
      CHECK(glm::distance(
                at(pixel.x, pixel.y),
                1.0F + vec3(glm::normalize(request.camera.ray_through(dvec2(pixel) + 0.5, request.size).direction))) <
            0.005F);
  });
}

TEST_CASE("an .hdr file is read in linear values, and one that is cut anywhere is refused") {
  LinearImage image;
  for (size_t c = 0; c < 4; ++c) image[c] = Plane<float>({16, 4}, 32.0F / static_cast<float>(1 << c));
  const std::string bytes = encode_hdr(image);
  const Folder folder;
  Progress progress;
  folder.write("sky.hdr", bytes);
  CHECK(load_environment(folder.path("sky.hdr"), progress)->radiance({0, 0, 1}) == vec3(32, 16, 8));
  for (size_t length = 0; length < bytes.size(); length += 3) {
    folder.write("sky.hdr", bytes.substr(0, length));
    CHECK(contains(error_of([&] { load_environment(folder.path("sky.hdr"), progress); }), "sky.hdr: "));
  }
}

}  // namespace durer::test
