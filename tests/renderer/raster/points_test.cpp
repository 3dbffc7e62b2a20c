#include "engine/renderer.h"
#include "engine/scene/scene_overrides.h"
#include "renderer/geometry/point_tree.h"
#include "renderer/query/pick.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// point(i) gives a position within the unit cube, and a colour.
template <class Point>
Asset cloud_of(uint32_t count, const Point& point) {
  Asset asset{.materials = {diffuse(vec3(1))}, .bounds = {dvec3(0), dvec3(1)}};
  const Normalisation normalisation(asset.bounds);
  PointTree tree{.has_intensities = true};
  tree.allocate(count, false, true);
  for (uint32_t i = 0; i < count; ++i) {
    const auto [position, colour] = point(i);
    tree.points[i] = {normalisation.to_stored(position), colour};
    tree.classes[i] = position.x < 0.5 ? 2 : 9;
  }
  Progress progress;
  asset.set_batch(make_cloud(std::move(tree), normalisation, pool(), progress), 0);
  return asset;
}

/// Red on the left and blue on the right, at the height that `z` gives for x.
Asset sheet_of_points(uint32_t side, double (*z)(double)) {
  return cloud_of(side * side, [=](uint32_t i) {
    const dvec2 flat = (dvec2(i % side, i / side) + 0.5) / static_cast<double>(side);
    return std::pair{dvec3(flat, z(flat.x)), flat.x < 0.5 ? kRed : kBlue};
  });
}

double level(double /*x*/) { return 0; }
int count_background(const Image& image) {
  return count_where(image, [](Rgba pixel) { return pixel == kMagenta; });
}

}  // namespace

TEST_CASE("each pixel shows the nearest of the points whose squares cover it") {
  constexpr int kGridSide = 150;
  Random random(5);
  std::vector<std::pair<dvec3, Rgba>> points;
  for (uint32_t i = 0; i < 9000; ++i) {
    const dvec2 pixel(random.whole(0, kGridSide - 1) + 0.3, random.whole(0, kGridSide - 1) + 0.3);
    points.emplace_back(dvec3(pixel.x / kGridSide, 1 - pixel.y / kGridSide, i / 9000.0 / 4),
                        pack_rgba(i & 255, i >> 8, 0));
  }
  RenderRequest request =
      request_of(cloud_of(9000, [&](uint32_t i) { return points[i]; }), unit_square_camera(), ivec2(kGridSide));
  for (const int size : {1, 2, 3, 4}) {
    Image expected(request.size, kMagenta);
    for (const auto& [position, colour] : points) {
      const ivec2 first = glm::floor(dvec2(position.x, 1 - position.y) * double{kGridSide} + 0.5 - size / 2.0);
      for (int k = 0; k < size * size; ++k) {
        const ivec2 at = first + ivec2(k % size, k / size);
        if (at == glm::clamp(at, 0, kGridSide - 1)) expected.at(at.x, at.y) = colour;
      }
    }
    request.settings.point_size = size;
    for_each_simd_target([&] { CHECK(count_differing(draw(request), expected) == 0); });
  }
}

TEST_CASE("a cloud looks closed from near and far, and its frame costs what its pixels do") {
  RenderRequest request = request_of(sheet_of_points(600, level), unit_square_camera(), {64, 64});
  request.settings.quality.uses_lods = true;
  Renderer renderer(pool());
  Image image;
  renderer.render(request, image);
  CHECK((count_background(image) == 0 && pixel_at(image, 0.4, 0.5) == kRed && pixel_at(image, 0.6, 0.5) == kBlue));
  CHECK(renderer.stats().primitives_scanned < 2 * 64 * 64);
  CHECK(count_background(draw(request_of(sheet_of_points(20, level), unit_square_camera(), {120, 120}))) == 0);
}

TEST_CASE("a cloud is cut, picked, and coloured by class and by height") {
  RenderRequest request = request_of(sheet_of_points(100, level), unit_square_camera(), {100, 100});
  const ShownMeshes whole(*request.scene, {});
  CHECK(glm::distance(pick_point(whole, {{0.2, 0.3, 5}, {0, 0, -1}}).value(), dvec3(0.2, 0.3, 0)) < 0.02);
  const dvec3 snapped = pick_vertex(whole, request.camera, {20.4, 69.4}, {100, 100}, 5, Culling::None).value().point;
  CHECK(glm::distance(snapped, dvec3(0.205, 0.305, 0)) < 1e-6);

  const auto colour_by = [&, plain = request.scene](const char* name) {
    request.scene = OverrideCache(pool()).apply(plain, {.colour_by = {name}}, {0, 1, 0});
  };
  colour_by("class");
  const Image classes = draw(request);
  CHECK((channel_of(pixel_at(classes, 0.2, 0.5), 0) > 150 &&
         channel_of(pixel_at(classes, 0.8, 0.5), 2) > 200));  // These are the ground and water classes.
  colour_by("height");
  const Image heights = draw(request);
  CHECK((channel_of(pixel_at(heights, 0.5, 0.02), 2) > 180 && channel_of(pixel_at(heights, 0.5, 0.98), 0) > 220));

  request.cutaway.section = {{1, 0, 0}, 0.3};
  const Image cut = draw(request);
  CHECK((pixel_at(cut, 0.27, 0.5) != kMagenta && pixel_at(cut, 0.33, 0.5) == kMagenta));
  CHECK_FALSE(pick_point(ShownMeshes(*request.scene, request.cutaway), {{0.5, 0.3, 5}, {0, 0, -1}}));
}

TEST_CASE("eye-dome lighting darkens a cloud by its slope, and leaves a level one alone") {
  const auto red_at_slope = [](double (*z)(double), int samples) {
    RenderRequest request = request_of(sheet_of_points(400, z), unit_square_camera(), {100, 100}, &default_mode());
    request.settings.quality.samples = samples;
    return static_cast<double>(channel_of(pixel_at(draw(request), 0.25, 0.5), 0));
  };
  for (const int samples : {1, 4}) {
    CHECK(red_at_slope(level, samples) == 255);
    CHECK(red_at_slope([](double x) { return x / 2; }, samples) == Approx(255 / 1.09).epsilon(0.02));
  }
}

}  // namespace durer::test
