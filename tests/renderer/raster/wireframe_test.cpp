#include "engine/modes/table.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// Two quads facing the eye, the nearer one covering a corner of the other, which faces away.
RenderRequest two_squares(const Mode* mode) {
  const std::string text =
      "v 0.105 0.105 1\nv 0.605 0.105 1\nv 0.605 0.605 1\nv 0.105 0.605 1\nf 1 2 3 4\n"
      "v 0.405 0.405 0\nv 0.905 0.405 0\nv 0.905 0.905 0\nv 0.405 0.905 0\nf 8 7 6 5\n";
  RenderRequest request = request_of(read_obj_text(text), unit_square_camera(), {100, 100}, mode);
  request.settings.background = {vec3(1), vec3(1)};
  return request;
}

int count_line_pixels(const RenderRequest& request) {
  return count_where(draw(request), [](Rgba pixel) { return channel_of(pixel, 0) < 40; });
}

}  // namespace

TEST_CASE("a wireframe draws polygons' outlines, with or without the hidden ones") {
  for_each_simd_target([] {
    RenderRequest request = two_squares(find_mode("wireframe"));
    CHECK(count_line_pixels(request) == 2 * 200 - 2);  // There are no diagonals, and the outlines cross twice.
    request.settings.culling = Culling::Back;
    CHECK(count_line_pixels(request) == 200);
    request.settings.culling = Culling::None;
    request.settings.hidden_lines_shown = false;
    CHECK(count_line_pixels(request) == 2 * 200 - 2 - 39);
    CHECK(pixel_at(draw(request), 0.3, 0.3) == kWhite);

    RenderRequest shaded = two_squares(find_mode("unlit"));
    shaded.settings.edges = true;
    CHECK(count_line_pixels(shaded) == count_line_pixels(request));
    CHECK(pixel_at(draw(shaded), 0.3, 0.3) == pack_rgba(204, 204, 204));
  });
}

TEST_CASE("no edge of a slanted floor is lost to the floor itself, even where it is clipped") {
  std::vector<TestTriangle> triangles;
  add_patch(triangles, 12, [](double u, double v) { return dvec3(12 * u - 6, 0, 6 - 12 * v); });
  RenderRequest request = request_of(model_of(triangles), {.position = {0.4, 1.5, 3}, .focal_point = {-1, 0, 0}},
                                     {400, 300}, find_mode("wireframe"));
  const Image all_lines = draw(request);
  CHECK(count_where(all_lines, [](Rgba pixel) { return pixel != kMagenta; }) > 3000);
  request.settings.hidden_lines_shown = false;
  CHECK(count_differing(draw(request), all_lines) == 0);
}

TEST_CASE("normal and light vectors start where they should") {
  RenderRequest request =
      request_of(read_obj_text("v 0.1 0.1 0\nv 0.9 0.1 0\nv 0.505 0.505 0\nvn 0 1 0\nf 1//1 2//1 3//1\n"),
                 unit_square_camera(), {100, 100});
  const Image plain = draw(request);
  request.settings.normal_vectors = true;
  CHECK(plain.at(50, 47) == kMagenta);
  CHECK(draw(request).at(50, 47) != kMagenta);
  request.settings.normal_vectors = false;
  request.settings.light_vectors = true;
  request.settings.rig = Rig::Custom;
  request.settings.lights = {{Light::Kind::Directional, {1, 0, 0}, {0, 1, 0}}};
  const Rgba on_vector = pixel_at(draw(request), 0.92, 0.305);
  CHECK((channel_of(on_vector, 1) > 200 && channel_of(on_vector, 0) == 0));
}

}  // namespace durer::test
