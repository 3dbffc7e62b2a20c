#include "renderer/painter/painter.h"
#include "engine/modes/table.h"

#include "renderer/raster/rasteriser.h"
#include "shaders_cpu/shaders.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// Pixels that the painter's algorithm and the z-buffer draw differently.
int count_disagreements(RenderRequest request) {
  const Image by_depth = draw(request);
  CHECK(count_where(by_depth, [](Rgba pixel) { return pixel != kMagenta; }) > request.size.x * request.size.y / 20);
  request.settings.painter = true;
  return count_differing(draw(request), by_depth, 6);
}

const std::vector<Material> kPaints{diffuse({1, 0, 0}), diffuse({0, 1, 0}), diffuse({0, 0, 1})};

}  // namespace

TEST_CASE("painting in order never compares depth") {
  // The far square comes last, so it covers the near one.
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, 0);
  add_patch(
      triangles, 20, [](double u, double v) { return dvec3(u, v, -1); }, 1);
  const Asset model = model_of(triangles, kPaints);
  const Uniforms uniforms;
  const auto shader = make_unlit_shader(uniforms);
  const Camera camera = unit_square_camera();
  const DrawCall call{model.meshes[0].get(), model.materials, shader.get(),
                      model.meshes[0]->normalisation.restoring_matrix()};
  const dmat4 to_clip = camera.volume(1, model.bounds).projection() * camera.view();
  for_each_simd_target([&] {
    Image image({40, 40});
    Rasteriser(pool()).draw({.calls = {&call, 1}, .to_clip = to_clip, .paint_in_order = true},
                            {.size = image.size(), .colour = image.view()});
    CHECK(count_differing(image, Image({40, 40}, kGreen)) == 0);
  });
}

TEST_CASE("three sticks that overlap in a cycle are split and drawn right") {
  std::vector<TestTriangle> triangles;
  for (uint32_t k = 0; k < 3; ++k) {
    const dmat3 turn = rotation_about(dvec3(0, 0, 1), 2 * kPi * k / 3);
    triangles.push_back(
        triangle(turn * dvec3(-1.6, -0.8, -0.5), turn * dvec3(1.9, -0.5, 0.5), turn * dvec3(-1.6, -0.3, -0.5), k));
  }
  const RenderRequest request = request_of(model_of(triangles, kPaints), {.position = {0, 0, 5}}, {200, 200});
  for_each_simd_target([&] { CHECK(count_disagreements(request) <= 3); });

  std::vector<Polygon> polygons;
  for (const TestTriangle& made : triangles) {
    const auto clip = [&](int k) { return dvec4(made.corners[k].position * 0.4 + dvec3(0, 0, 0.5), 1); };
    polygons.push_back(polygon_in_view({clip(0), clip(1), clip(2)}, made.material));
  }
  CHECK(sort_for_painting(polygons, 10).size() > 3);
  CHECK_THROWS_AS(sort_for_painting(polygons, 0), PainterLimitExceeded);
}

TEST_CASE("random heaps of crossing triangles look as they do with a z-buffer") {
  for (uint64_t seed = 1; seed <= 8; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::vector<TestTriangle> triangles(60);
    for (TestTriangle& made : triangles) {
      made = triangle(random.in_cube(1), random.in_cube(1), random.in_cube(1), random.whole(0, 2));
      for (TestCorner& corner : made.corners) corner.uv = dvec2(corner.position);
    }
    std::vector<Material> materials = kPaints;
    materials[0].diffuse_map = map_of(four_colours(2));
    if (seed % 4 == 0) materials[1].opacity = 0.5F;
    RenderRequest request =
        request_of(model_of(triangles, materials),
                   {.position = random.direction() * (seed % 2 == 0 ? 0.7 : 3.0), .orthographic = seed == 3},
                   {200, 150}, find_mode("textured"));
    request.settings.culling = seed > 5 ? Culling::Back : Culling::None;
    Scene scene = *request.scene;
    if (seed >= 7) scene.models[0].placement = {.rotation = {10, 20, 30}, .scale = {-1, 1.2, 1}};
    request.scene = std::make_shared<Scene>(scene);
    // A cut is snapped to subpixels, so a few pixels along it may fall on the other side.
    CHECK(count_disagreements(request) <= 200 * 150 / 500);
  }
}

TEST_CASE("coincident and flattened polygons do not stop it from ending") {
  std::vector<TestTriangle> triangles;
  for (int i = 0; i < 200; ++i) {
    add_quad(triangles, {-1, -1, 1e-9 * (i % 7)}, {2, 0, 1e-9 * (i % 3)}, {0, 2, 0.3});
    triangles.push_back(triangle({0, 0, -1}, {0, 0, 1}, {0, 0, 0.01 * i}));
  }
  CHECK(count_disagreements(request_of(model_of(triangles), {.position = {0, 0, 4}}, {100, 100})) == 0);
}

TEST_CASE("past its limit it refuses, and says so") {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, dvec3(0), 1, 224);
  RenderRequest request = request_of(model_of(triangles), {.position = {0, 0, 4}}, {32, 32});
  request.settings.painter = true;
  CHECK(contains(error_of([&] { draw(request); }),
                 "cannot sort a scene of 100,352 triangles, lines and points; its limit is 100,000"));
}

}  // namespace durer::test
