#include "engine/modes/table.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

/// A unit ball whose centre is 2 above the ground, which a speck far to one side sets.
RenderRequest ball_over_ground() {
  std::vector<TestTriangle> triangles{triangle({0, 0, 3}, {0.01, 0, 3}, {0, 0, 3.01})};
  add_ball(triangles, {0, 2, 0}, 1, 32);
  RenderRequest request = request_under_sky(model_of(triangles), {}, {9, 9}, &default_mode(), 1);
  request.settings.transparent = request.settings.catches_shadows = true;
  return request;
}

/// Returns the darkness of the ground at a point, which is put at the centre of the image.
double darkness_at(RenderRequest request, const dvec3& point, bool orthographic = false) {
  request.camera = {point + dvec3(0, 0.5, -6), point, {0, 1, 0}, 0.5, orthographic};
  const Rgba pixel = draw(request).at(4, 4);
  CHECK(channel_of(pixel, 0) == 0);
  return channel_of(pixel, 3) / 255.0;
}

std::shared_ptr<const EnvironmentMap> sky_with_sun_overhead() {
  Plane<vec3> image({128, 64}, vec3(0.05F));
  for (int x = 0; x < image.width(); ++x) image.at(x, 0) = vec3(400);
  return std::make_shared<EnvironmentMap>("sky.hdr", image.view());
}

}  // namespace

TEST_CASE("the ground is as dark as the share of an even sky that a ball hides: r^2 h / d^3") {
  const RenderRequest request = ball_over_ground();
  for_each_simd_target([&] {
    for (const double x : {0.0, 1.0, 2.0})
      CHECK(std::abs(darkness_at(request, {x, 0, 0}, x == 1) - 2 / std::pow(4 + x * x, 1.5)) < 0.02);
  });
  CHECK(darkness_at(request, {30, 0, 0}) == 0);
}

TEST_CASE("over a background, that share of its light is lost, with one sample or many") {
  RenderRequest request = ball_over_ground();
  request.settings.transparent = false;
  request.settings.background = {vec3(1), vec3(1)};
  request.camera = {{0, 0.5, -6}, dvec3(0), {0, 1, 0}, 0.5};
  for (const int samples : {1, 4}) {
    request.settings.quality.samples = samples;
    CHECK(std::abs(srgb_to_linear(unpack_rgba(draw(request).at(4, 4)).g) - 0.75) < 0.02);
  }
}

TEST_CASE("a lamp's shadow falls along its light, at rest and moving, and is not seen from below") {
  RenderRequest request = ball_over_ground();
  request.settings.environment = Ambient{};
  request.settings.lights = {{.position_or_direction = glm::normalize(dvec3(-1, 1, 0))}};
  for (const Preset preset : {Preset::Best, Preset::Interactive}) {
    request.settings.quality = quality_of(preset);
    CHECK(darkness_at(request, {2, 0, 0}) > 0.98);
    CHECK(darkness_at(request, {0, 0, 0}) < 0.02);
  }
  request.camera = {{2, -1, -6}, {2, 0, 0}, {0, 1, 0}, 0.5};
  CHECK(channel_of(draw(request).at(4, 4), 3) == 0);
}

TEST_CASE("the sun of an HDR sky casts a shadow: on that ground, in shadow maps and in ray tracing") {
  RenderRequest caught = ball_over_ground();
  caught.settings.hdr.map = sky_with_sun_overhead();
  CHECK(darkness_at(caught, dvec3(0)) > 0.9);
  CHECK(darkness_at(caught, {2, 0, 0}) < 0.05);

  for (const Rig rig : {Rig::Custom, Rig::Studio}) {
    for (const Mode* mode : {&default_mode(), find_mode("raytrace")}) {
      const auto light_at = [&](double x) {
        RenderRequest request =
            request_under_sky(ball_over_floor(diffuse(vec3(0))), floor_camera({x, 0, 0}, 0.1), {8, 8}, mode, 0);
        request.settings.hdr.map = caught.settings.hdr.map;
        request.settings.rig = rig;
        request.settings.shadows = true;
        return mean_of(light_of(request)).g;
      };
      // The sun is a cap of 1/64 of a half turn.
      CHECK(light_at(-2) - light_at(0) == Approx(400 * std::pow(std::sin(kPi / 64), 2)).epsilon(0.1));
    }
  }
}

}  // namespace durer::test
