#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// Half-clear white over black: a pixel covered twice is brighter than this, and one that is missed is black.
int count_not_covered_once(const std::vector<TestTriangle>& triangles, const Camera& camera) {
  RenderRequest request = request_of(model_of(triangles, {diffuse(vec3(1), 0.5F)}), camera, {333, 201});
  request.settings.background = {};
  const Rgba once = pack_rgba(linear_to_srgb(vec3(0.5F)));
  return count_where(draw(request), [once](Rgba pixel) { return distance(pixel, once) > 1; });
}

}  // namespace

TEST_CASE("the worked example lands where it should") {
  const std::array<dvec3, 3> corners{dvec3(-1, -2, -8), dvec3(1, -2, -4), dvec3(1, 2, -5)};
  const std::array<dvec3, 3> expected{dvec3(335.0, 170.1, 0.8838), dvec3(529.9, 40.2, 0.7576),
                                      dvec3(503.9, 507.8, 0.8081)};
  const double top = std::tan(glm::radians(30.0));
  const ViewVolume volume{-top * 4 / 3, top * 4 / 3, -top, top, 1, 100};
  for (size_t k = 0; k < 3; ++k) {
    const dvec4 clip = volume.projection() * dvec4(corners[k], 1);
    CHECK(std::abs((clip.x / clip.w + 1) * 400 - expected[k].x) < 0.06);
    CHECK(std::abs((clip.y / clip.w + 1) * 300 - expected[k].y) < 0.06);
    CHECK(std::abs(1 - clip.z / clip.w - expected[k].z) < 6e-5);
    CHECK(volume.distance_at(clip.z / clip.w) == Approx(-corners[k].z));
  }

  const Camera camera{.position = dvec3(0), .focal_point = {0, 0, -1}, .view_angle = 60};
  const RenderRequest request =
      request_of(model_of({triangle(corners[0], corners[1], corners[2])}), camera, {800, 600});
  for_each_simd_target([&] {
    const Image image = draw(request);
    dvec2 sum(0);
    double covered = 0;
    for (int i = 0; i < 800 * 600; ++i) {
      if (image.at(i % 800, i / 800) == kMagenta) continue;
      sum += dvec2(i % 800, 599 - i / 800) + 0.5;
      ++covered;
    }
    CHECK(covered == Approx(glm::cross(expected[1] - expected[0], expected[2] - expected[0]).z / 2).epsilon(0.001));
    CHECK(glm::distance(sum / covered, dvec2(expected[0] + expected[1] + expected[2]) / 3.0) < 0.2);
  });
}

TEST_CASE("shared edges are covered exactly once") {
  for (const int steps : {3, 24, 190}) {
    CAPTURE(steps);
    // Every ray from inside a closed, convex surface meets it once. Close to its wall, triangles need clipping.
    std::vector<TestTriangle> ball;
    add_ball(ball, dvec3(0), 1, steps);
    Random random(steps);
    for_each_simd_target([&] {
      const dvec3 eye = random.direction() * (steps == 3 ? 0.2 : 0.97);
      CHECK(count_not_covered_once(ball, {.position = eye, .focal_point = random.in_cube(0.3), .view_angle = 100}) ==
            0);
      CHECK(count_not_covered_once(
                ball, {.position = eye, .focal_point = eye + perpendicular(glm::normalize(eye)), .view_angle = 80}) ==
            0);
    });
  }
}

TEST_CASE("flying through a wall shows the wall or what is behind it, with no holes") {
  std::vector<TestTriangle> triangles;
  add_patch(
      triangles, 7, [](double u, double v) { return dvec3(20 * u - 10, 20 * v - 10, 0); }, 0);
  add_ball(triangles, dvec3(0), 15, 12, 1);
  RenderRequest request = request_of(model_of(triangles, {diffuse({1, 0, 0}), diffuse({0, 1, 0})}), {}, {200, 120});
  for (const double z : {1.0, 0.01, 1e-3, 1e-4, 1e-6, 0.0, -1e-6, -1e-3, -1.0}) {
    CAPTURE(z);
    request.camera = {.position = {0.3, 0.2, z}, .focal_point = {0.8, 0.3, z - 1}};
    const Image image = draw(request);
    const int red = count_where(image, [](Rgba pixel) { return pixel == kRed; });
    const int green = count_where(image, [](Rgba pixel) { return pixel == kGreen; });
    CHECK(red + green == 200 * 120);
    if (z >= 1e-3) CHECK(green == 0);
    if (z < 0) CHECK(red == 0);
  }
}

TEST_CASE("clusters that are hidden or out of view are not scanned") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-5, -5, 2}, {10, 0, 0}, {0, 10, 0}, 0);
  add_ball(triangles, dvec3(0), 1, 64, 1);
  add_ball(triangles, {40, 0, 4}, 1, 64, 2);
  const RenderRequest request =
      request_of(model_of(triangles, {3, diffuse(vec3(1))}), {.position = {0, 0, 6}}, {256, 128});
  Renderer renderer(pool());
  Image image;
  renderer.render(request, image);
  // The wall's two triangles are scanned in each of four tiles.
  CHECK(renderer.stats().primitives_scanned == 2 * 4);
}

TEST_CASE("a model looks the same whatever its size or offset") {
  const auto image_of = [](double scale, const dvec3& offset) {
    std::vector<TestTriangle> triangles;
    add_ball(triangles, offset, scale, 16);
    const Camera camera{.position = offset + dvec3(1, 2, 3) * scale, .focal_point = offset};
    return draw(request_of(model_of(triangles), camera, {120, 90}, find_mode("shaded")));
  };
  const Image reference = image_of(1, dvec3(0));
  CHECK(count_where(reference, [](Rgba pixel) { return pixel != kMagenta; }) > 2000);
  CHECK(count_differing(reference, image_of(1e-24, dvec3(0)), 2) <= 2);
  CHECK(count_differing(reference, image_of(1e24, dvec3(0)), 2) <= 2);
  CHECK(count_differing(reference, image_of(0.25, {612345.8, 9412345.95, 31}), 2) <= 2);
}

}  // namespace durer::test
