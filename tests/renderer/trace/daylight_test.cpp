#include "engine/modes/table.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

constexpr float kSky = 0.2F;
constexpr float kSun = 400;
constexpr int kRows = 64;
constexpr int kRowsOfSun = 2;

/// The floor under a ball, which is 2 over it, in an even sky with a sun straight above.
float floor_under(const Material& ball, const dvec3& place, const char* mode = "pathtrace") {
  Plane<vec3> sky({128, kRows}, vec3(kSky));
  for (int y = 0; y < kRowsOfSun; ++y) std::fill_n(sky.row(y), 128, vec3(kSky + kSun));
  RenderRequest request =
      request_under_sky(ball_over_floor(ball), floor_camera(place, 0.2), {16, 16}, find_mode(mode), 0);
  request.settings.shadows = true;
  request.settings.hdr = {std::make_shared<EnvironmentMap>("sky", sky.view())};
  request.settings.global.path_samples = 64;
  return mean_of(light_of(request)).g;
}

}  // namespace

TEST_CASE("an HDR sun lights a floor by the cosine law, casts shadows, and shines through glass") {
  // A cap of half-angle a gives a white floor sin(a)^2 of its radiance.
  const auto by_sun = static_cast<float>(kSun * std::pow(std::sin(kPi * kRowsOfSun / kRows), 2));
  CHECK(floor_under(diffuse(vec3(0)), {4, 0, 0}) == Approx(by_sun + kSky).epsilon(0.02));
  CHECK(floor_under(diffuse(vec3(0)), {0, 0, 0}) < kSky);
  CHECK(floor_under(diffuse(vec3(0)), {4, 0, 0}, "textured") == Approx(by_sun + kSky).epsilon(0.02));
  CHECK(floor_under(diffuse(vec3(0)), {0, 0, 0}, "textured") < 1.5F * kSky);
  Material glass = diffuse(vec3(0));
  glass.illumination = 7;
  glass.refractive_index = 1.5F;
  const float under_glass = floor_under(glass, {0, 0, 0});
  CHECK((under_glass > 0.7F * by_sun && under_glass < by_sun + kSky));
}

TEST_CASE("paths learn where a room's window is, and light the floor by its form factor") {
  // A black ceiling at height 1, with a square hole of side 0.4 over the origin.
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-5, 0, 5}, {10, 0, 0}, {0, 0, -10});
  for (const double side : {-1.0, 1.0}) {
    add_quad(triangles, {0.2 * side, 1, -5}, {4.8 * side, 0, 0}, {0, 0, 10}, 1);
    add_quad(triangles, {-0.2, 1, 0.2 * side}, {0.4, 0, 0}, {0, 0, 4.8 * side}, 1);
    add_quad(triangles, {5 * side, 0, -5}, {0, 1, 0}, {0, 0, 10}, 1);
    add_quad(triangles, {-5, 0, 5 * side}, {10, 0, 0}, {0, 1, 0}, 1);
  }
  RenderRequest request =
      request_under_sky(model_of(triangles, {diffuse(vec3(1)), diffuse(vec3(0))}),
                        {.position = {0, 0.5, 0.01}, .view_angle = 2}, {32, 32}, find_mode("pathtrace"), 1);
  constexpr int kPaths = 64;
  request.settings.global.path_samples = kPaths;
  const LinearImage image = light_of(request);
  const double along = 0.2 / std::sqrt(1 + 0.2 * 0.2);
  const double form_factor = 4 / kPi * along * std::atan(along);
  CHECK(mean_of(image).g == Approx(form_factor).epsilon(0.03));
  double squared_error = 0;
  for (int i = 0; i < 32 * 32; ++i) squared_error += std::pow(image[1].at(i % 32, i / 32) - form_factor, 2) / 1024;
  // BSDF sampling alone would give this much noise.
  CHECK(squared_error < form_factor * (1 - form_factor) / kPaths / 10);
}

}  // namespace durer::test
