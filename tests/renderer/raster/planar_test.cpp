// Planar shading, compared with shading every pixel.
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// Returns a glossy ball on a textured floor, in front of a plain wall.
Asset ball_in_a_corner() {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, {0, 1, 0}, 1, 14, 0);
  add_quad(triangles, {-6, 0, 6}, {12, 0, 0}, {0, 0, -12}, 1);
  add_quad(triangles, {-6, 0, -6}, {12, 0, 0}, {0, 6, 0}, 2);
  Material glossy = diffuse({0.7F, 0.3F, 0.1F});
  glossy.specular = vec3(0.5F);
  glossy.shininess = 200;
  Material floor = diffuse(vec3(0.8F));
  floor.diffuse_map = map_of(four_colours());
  return model_of(triangles, {glossy, floor, diffuse(vec3(0.5F))});
}

}  // namespace

TEST_CASE("planar shading stays near per-pixel shading from any camera, and keeps highlights") {
  Random random(7);
  RenderRequest request = request_of(ball_in_a_corner(), {}, {333, 250}, find_mode("textured"));
  int changed = 0;
  for (int trial = 0; trial < 8; ++trial) {
    CAPTURE(trial);
    request.camera = {.position = dvec3(0, 2.5, 4) + random.in_cube(1.5), .focal_point = {0, 1, 0}};
    request.camera.orthographic = trial == 0;
    request.settings.quality = quality_of(trial % 2 == 0 ? Preset::Basic : Preset::Interactive);
    request.settings.quality.mlaa = false;
    RenderRequest exact = request;
    exact.settings.quality.shading_tolerance = 0;
    const auto tolerance = static_cast<int>(request.settings.quality.shading_tolerance);
    for_each_simd_target([&] {
      const Image planar = draw(request);
      const Image expected = draw(exact);
      changed += count_differing(planar, expected);
      // The planes are tested at samples, and their mip level is approximate, so a few pixels may be further off.
      CHECK(count_differing(planar, expected, tolerance + 1) < 333 * 250 / 100);
      CHECK(count_differing(planar, expected, 24) == 0);
    });
  }
  CHECK(changed > 0);
}

}  // namespace durer::test
