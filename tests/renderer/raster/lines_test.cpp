#include "engine/modes/table.h"
#include "tests/support/scenes.h"

namespace durer::test {

TEST_CASE("a line has one pixel in each column, within half a pixel of its course, across tiles") {
  const RenderRequest request =
      request_of(read_obj_text("v -9000 -2699.9 0\nv 9000 2700.1 0\nl 1 2\n"), unit_square_camera(), {300, 300});
  for_each_simd_target([&] {
    const Image image = draw(request);
    CHECK(count_where(image, [](Rgba pixel) { return pixel != kMagenta; }) == 300);
    int off_course = 0;
    for (int i = 0; i < 300 * 300; ++i) {
      const dvec2 at = dvec2(i % 300, 299 - i / 300) + 0.5;
      off_course += image.at(i % 300, i / 300) != kMagenta && std::abs(at.y - (30 + 0.3 * at.x)) > 0.7 ? 1 : 0;
    }
    CHECK(off_course == 0);
  });
}

TEST_CASE("a line's colour runs between its ends, and a line that passes the eye is clipped") {
  const Image image =
      draw_unit_square(read_obj_text("v 0 0.51 0 1 0 0\nv 1 0.51 0 0 1 0\nl 1 2\n"), find_mode("textured"));
  const float fraction = 16.5F / 64;
  CHECK(distance(image.at(16, 31), pack_rgba(linear_to_srgb(Material().diffuse * vec3(1 - fraction, fraction, 0)))) <=
        1);

  const Camera camera{.position = dvec3(0), .focal_point = {0, 0, -1}, .view_angle = 90};
  const Image passing = draw(request_of(read_obj_text("v 0.001 -1 -4\nv 0.001 -1 4\nl 1 2\n"), camera, {80, 80}));
  CHECK(count_where(passing, [](Rgba pixel) { return pixel != kMagenta; }) == Approx(30).epsilon(0.05));
  CHECK(passing.at(40, 79) != kMagenta);
}

TEST_CASE("points are dots that show on a face and hide behind one") {
  const Asset model = read_obj_text(
      "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nv 0.25 0.25 0 1 0 0\nv 0.5 0.5 1 1 0 0\nv 0.75 0.75 -1 1 0 0\np "
      "5 6 7\n");
  for_each_simd_target([&] {
    const Image image = draw_unit_square(model);
    CHECK(count_where(image, [](Rgba pixel) { return pixel == pack_rgba(204, 0, 0); }) == 2 * 4);
    CHECK(image.at(15, 47) == image.at(16, 48));
  });
}

}  // namespace durer::test
