#include <algorithm>

#include "engine/modes/table.h"
#include "tests/support/scenes.h"

namespace durer::test {

TEST_CASE("panes that cross blend in the right order on both sides") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {0, 0, 1}, {1, 0, -2}, {0, 1, 0}, 0);
  add_quad(triangles, {0, 0, -1}, {1, 0, 2}, {0, 1, 0}, 1);
  add_quad(triangles, {0, 0, -2}, {1, 0, 0}, {0, 1, 0}, 2);
  add_quad(triangles, {0, 0, -3}, {1, 0, 0}, {0, 1, 0}, 0);  // The opaque quad hides this one.
  RenderRequest request =
      request_of(model_of(triangles, {diffuse({1, 0, 0}, 0.6F), diffuse({0, 1, 0}, 0.5F), diffuse({0, 0, 1})}),
                 unit_square_camera(), {64, 64});
  for (const int samples : {1, 4}) {
    request.settings.quality.samples = samples;
    for_each_simd_target([&] {
      const Image image = draw(request);
      CHECK(distance(pixel_at(image, 0.2, 0.5), pack_rgba(linear_to_srgb(vec3(0.6F, 0.2F, 0.2F)))) <= 1);
      CHECK(distance(pixel_at(image, 0.8, 0.5), pack_rgba(linear_to_srgb(vec3(0.3F, 0.5F, 0.2F)))) <= 1);
    });
  }
}

TEST_CASE("a stack of finely cut panes, given in any order, blends from back to front") {
  Random random(5);
  std::vector<TestTriangle> triangles;
  std::vector<Material> materials;
  constexpr uint32_t kPanes = 20;
  std::array<uint32_t, kPanes> by_depth{};
  for (uint32_t i = 0; i < kPanes; ++i) {
    const uint32_t depth = i * 7 % kPanes;
    by_depth[depth] = i;
    add_patch(
        triangles, 1 + 2 * int(i), [&](double u, double v) { return dvec3(u, v, 0.1 * depth); }, i);
    materials.push_back(diffuse(glm::abs(random.in_cube(1)), 0.3F));
  }
  vec3 expected(1, 0, 1);
  for (const uint32_t pane : by_depth) expected = glm::mix(expected, materials[pane].diffuse, 0.3F);
  const Asset model = model_of(triangles, materials);
  for_each_simd_target([&] {
    CHECK(count_differing(draw_unit_square(model), Image({64, 64}, pack_rgba(linear_to_srgb(expected))), 2) == 0);
  });
}

TEST_CASE("a cut-out has holes in every mode, and hides what is behind its solid part") {
  Image mask({32, 32}, kRed);
  for (int y = 0; y < 32; ++y) std::fill_n(mask.row(y), 16, 0);
  Material leaf = diffuse(vec3(1));
  leaf.diffuse_map = leaf.opacity_map = map_of(mask);
  leaf.opacity_map_coverage = coverage_of(mask.view(), 3);
  CHECK(leaf.opacity_map_coverage == Coverage::CutOut);
  std::vector<TestTriangle> triangles;
  add_quad(triangles, dvec3(0), {1, 0, 0}, {0, 1, 0}, 0);
  add_quad(triangles, {0, 0, -1}, {1, 0, 0}, {0, 0.5, 0}, 1);
  const Asset model = model_of(triangles, {leaf, diffuse({0, 1, 0})});
  for_each_simd_target([&] {
    const Image image = draw_unit_square(model);
    CHECK(pixel_at(image, 0.25, 0.25) == kGreen);
    // Exactly half is red: filtering leaves no dark fringe from the black, invisible texels.
    CHECK(count_where(image, [](Rgba pixel) { return pixel == kRed; }) == 32 * 64);
    for (const Mode* mode :
         {find_mode("unlit"), find_mode("shaded"), find_mode("textured"), find_mode("depth"), find_mode("normals")}) {
      CHECK(pixel_at(draw_unit_square(model, mode), 0.25, 0.75) == kMagenta);
    }
  });
}

TEST_CASE("a transparent background gives straight alpha") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, dvec3(0), {0.5, 0, 0}, {0, 1, 0});
  RenderRequest request = request_of(model_of(triangles, {diffuse({0, 1, 0}, 0.4F)}), unit_square_camera(), {32, 32});
  request.settings.transparent = true;
  const Image image = draw(request);
  CHECK(pixel_at(image, 0.25, 0.5) == pack_rgba(0, 255, 0, 102));
  CHECK(pixel_at(image, 0.75, 0.5) == 0);
}

}  // namespace durer::test
