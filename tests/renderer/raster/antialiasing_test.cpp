#include "engine/modes/table.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

constexpr int kSide = 200;

/// White below the line y = 0.3 + slope x, over black.
RenderRequest half_plane(double slope, Preset preset) {
  RenderRequest request =
      request_of(model_of({triangle({-2, 0.3 - 2 * slope, 0}, {0.5, -20, 0}, {3, 0.3 + 3 * slope, 0})}),
                 unit_square_camera(), {kSide, kSide});
  request.settings.background = {vec3(0), vec3(0)};
  request.settings.quality = quality_of(preset);
  return request;
}

/// The mean, over the columns, of how far a column's white is from the height of the line, in pixels. `is_linear` says
/// in what the pixels were mixed.
double error_of_edge(const Image& image, double slope, bool is_linear) {
  const auto column = [&](int x) {
    double sum = 0;
    for (int y = 0; y < kSide; ++y) {
      const float grey = unpack_rgba(image.at(x, y)).g / unpack_rgba(image.at(x, kSide - 1)).g;
      const float white = srgb_to_linear(unpack_rgba(image.at(x, kSide - 1)).g);
      sum += is_linear ? srgb_to_linear(unpack_rgba(image.at(x, y)).g) / white : grey;
    }
    return sum;
  };
  double error = 0;
  for (int x = 0; x < kSide; ++x) error += std::abs(column(x) - (0.3 * kSide + slope * (x + 0.5)));
  return error / kSide;
}

}  // namespace

TEST_CASE("the edges of interactive and best come close to the area that a triangle covers") {
  for (const double slope : {0.13, 0.21, 0.37}) {
    CAPTURE(slope);
    for_each_simd_target([&] {
      // A staircase is a quarter of a pixel off, on average.
      CHECK(error_of_edge(draw(half_plane(slope, Preset::Basic)), slope, false) > 0.23);
      CHECK(error_of_edge(draw(half_plane(slope, Preset::Interactive)), slope, false) < 0.14);
      CHECK(error_of_edge(draw(half_plane(slope, Preset::Best)), slope, true) < 0.06);
    });
  }
}

TEST_CASE("adaptive sampling gives nearly what sixteen whole passes give") {
  Random random(5);
  std::vector<TestTriangle> triangles;
  for (int i = 0; i < 12; ++i) add_ball(triangles, random.direction(), 0.3, 6 + i, i % 2);
  RenderRequest request =
      request_of(model_of(triangles, {diffuse({0.8F, 0.2F, 0.1F}), diffuse({0.1F, 0.5F, 0.9F}, 0.5F)}),
                 {.position = {0, 1, 4}}, {301, 203}, find_mode("shaded"));
  request.settings.quality = quality_of(Preset::Best);
  request.settings.quality.ssao = false;
  RenderRequest whole = request;
  whole.settings.quality.is_adaptive = false;
  REQUIRE(passes_of(request.settings) == 1);
  REQUIRE(passes_of(whole.settings) == 16);
  for_each_simd_target([&] { CHECK(count_differing(draw(request), draw(whole), 32) < 301 * 203 / 500); });
}

TEST_CASE("SSAO on a coarse grid darkens as it does at each pixel") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-20, 0, 20}, {40, 0, 0}, {0, 0, -20});
  add_quad(triangles, {-20, 0, 0}, {40, 0, 0}, {0, 20, 0});
  RenderRequest request =
      request_of(model_of(triangles, {diffuse(vec3(0.6F))}), {.position = {0, 3, 4}}, {300, 300}, find_mode("shaded"));
  request.settings.quality = quality_of(Preset::Best);
  const Image small = draw(request);
  request.size *= 3;
  for (const Preset preset : {Preset::Interactive, Preset::Best}) {
    request.settings.quality = quality_of(preset);
    const Image large = draw(request);
    for (const int y : {100, 138, 144, 156, 162, 200}) CHECK(distance(large.at(451, 3 * y + 1), small.at(150, y)) <= 6);
  }
}

}  // namespace durer::test
