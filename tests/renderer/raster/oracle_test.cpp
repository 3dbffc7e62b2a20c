// The fast pipeline against the scalar oracle, on every instruction set.
#include "tests/support/oracle.h"

#include "renderer/raster/rasteriser.h"
#include "shaders_cpu/shaders.h"

namespace durer::test {
namespace {

struct Drawn {
  Image colour;
  Plane<float> depth;
};

Drawn draw_unlit(const Asset& model, const OracleView& view, ThreadPool& threads = pool()) {
  const Uniforms uniforms;
  const auto shader = make_unlit_shader(uniforms);
  const DrawCall call{model.meshes[0].get(), model.materials, shader.get(),
                      model.meshes[0]->normalisation.restoring_matrix()};
  Drawn drawn{Image(view.size, 0), Plane<float>(view.size, -1)};
  Rasteriser(threads).draw({.calls = {&call, 1},
                            .to_clip = view.to_clip,
                            .background = {{1, 0, 1}, {1, 0, 1}},
                            .culling = view.cull_back_faces ? Culling::Back : Culling::None},
                           {.size = view.size, .colour = drawn.colour.view(), .depth = drawn.depth.view()});
  return drawn;
}

Rgba expected_colour(const OracleSample& sample, const std::vector<Material>& materials) {
  if (sample.triangle == nullptr) return kMagenta;
  vec3 colour(0);
  for (int k = 0; k < 3; ++k) {
    colour +=
        srgb_to_linear(vec3(unpack_rgba(sample.triangle->corners[k].colour))) * static_cast<float>(sample.weights[k]);
  }
  return pack_rgba(linear_to_srgb(colour * materials[sample.triangle->material].diffuse));
}

/// Returns how many covered pixels were compared.
int check_against_oracle(const std::vector<TestTriangle>& triangles, const OracleView& view,
                         double depth_tolerance = 2e-3) {
  const std::vector<Material> materials{diffuse(vec3(1)), diffuse({1, 0.5F, 0.2F}), diffuse({0.3F, 1, 0.6F})};
  const Asset model = model_of(triangles, materials);
  const std::vector<OracleSample> samples = oracle_rasterise(triangles, view);
  int compared = 0;
  for_each_simd_target([&] {
    const Drawn drawn = draw_unlit(model, view);
    int wrong_colour = 0;
    int wrong_depth = 0;
    compared = 0;
    for (int i = 0; i < view.size.x * view.size.y; ++i) {
      const OracleSample& sample = samples[i];
      if (sample.doubtful) continue;
      compared += sample.triangle != nullptr ? 1 : 0;
      wrong_colour +=
          distance(drawn.colour.at(i % view.size.x, i / view.size.x), expected_colour(sample, materials)) > 1 ? 1 : 0;
      wrong_depth +=
          std::abs(drawn.depth.at(i % view.size.x, i / view.size.x) - sample.depth) > depth_tolerance ? 1 : 0;
    }
    CHECK(wrong_colour == 0);
    CHECK(wrong_depth == 0);
  });
  return compared;
}

Rgba random_colour(Random& random) {
  return pack_rgba(vec3{random.between(0.25, 1), random.between(0.25, 1), random.between(0.25, 1)});
}

/// The sizes range from smaller than a pixel to larger than the view.
std::vector<TestTriangle> random_triangles(Random& random, int count, double largest) {
  std::vector<TestTriangle> triangles(count);
  for (TestTriangle& made : triangles) {
    const dvec3 centre = random.in_cube(3);
    const double size = largest * std::pow(random.between(0.2, 1), 4);
    for (TestCorner& corner : made.corners)
      corner = {.position = centre + random.in_cube(size), .colour = random_colour(random)};
    made.material = random.whole(0, 2);
  }
  return triangles;
}

}  // namespace

TEST_CASE("random scenes match the oracle, from inside and outside, in both projections") {
  for (uint64_t seed = 1; seed <= 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const ivec2 size{random.whole(130, 290), random.whole(65, 150)};
    const Camera camera{.position = random.direction() * (seed % 2 == 0 ? 1.0 : 8.0),
                        .focal_point = random.in_cube(0.4)};
    const double half = seed % 3 == 0 ? 3 : 0.1;
    const ViewVolume volume{
        -half * random.between(1, 2), half * 1.5, -half, half * random.between(0.5, 1), 0.25, 9, seed % 3 == 0};
    const OracleView view{volume.projection() * camera.view(), size, seed % 4 == 0};
    CHECK(check_against_oracle(random_triangles(random, 500, seed % 5 == 0 ? 0.4 : 2), view) > 300);
  }
}

TEST_CASE("coverage is exact, with the top-left rule, for corners on the subpixel grid") {
  // World units are pixels here, and every product is exact in a double.
  const ivec2 size(256, 128);
  const OracleView view{ViewVolume{0, 256, 0, 128, 0, 1024, true}.projection(), size, false, 0};
  for (uint64_t seed = 1; seed <= 6; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int steps = seed % 2 == 0 ? 2 : 256;  // On half pixels, samples often lie exactly on an edge.
    std::vector<TestTriangle> triangles{triangle({-512, -512, -1000}, {-511, -512, -1000}, {512, 512, -1000})};
    for (int i = 0; i < 400; ++i) {
      const int reach = steps * (i % 40 == 0 ? 200 : i % 4 == 0 ? 20 : 2);
      const dvec3 centre{random.whole(0, size.x), random.whole(0, size.y), i % 40 == 0 ? -500 - i : -1 - i};
      TestTriangle& made = triangles.emplace_back();
      const Rgba colour = random_colour(random);
      for (TestCorner& corner : made.corners) {
        corner = {
            .position = centre + dvec3{random.whole(-reach, reach), random.whole(-reach, reach), 0} / double(steps),
            .colour = colour};
      }
    }
    CHECK(check_against_oracle(triangles, view, 1e-6) > 5000);
  }
}

TEST_CASE("triangles that cross each clip plane are cut in the right place") {
  const OracleView view{ViewVolume{-0.5, 0.5, -0.375, 0.375, 1, 20}.projection(), {160, 120}};
  const std::map<std::string, dvec3> outside{
      {"left", {-9, 0, -5}},         {"right", {9, 1, -5}},         {"bottom", {0, -9, -5}},
      {"top", {1, 9, -5}},           {"near", {0.1, 0.2, -0.3}},    {"far", {3, 9, -60}},
      {"behind", {0.3, -0.4, 6}},    {"eye plane", {0.2, -0.3, 0}}, {"guard left", {-900, 9, -2}},
      {"guard right", {900, 9, -2}}, {"guard top", {9, 900, -2}},   {"guard bottom", {9, -900, -2}}};
  for (const auto& first : outside) {
    for (const auto& second : outside) {
      CAPTURE(first.first);
      CAPTURE(second.first);
      const bool one_outside = first.first == second.first;
      TestTriangle crossing =
          triangle({-0.6, -0.5, -4}, one_outside ? dvec3(0.7, 0.3, -6) : second.second, first.second);
      crossing.corners[0].colour = pack_rgba(255, 90, 90);
      crossing.corners[1].colour = pack_rgba(90, 255, 90);
      const int compared = check_against_oracle({crossing}, view);
      if (one_outside) CHECK(compared > 50);
    }
  }
}

TEST_CASE("edges do not overflow in the widest image") {
  const OracleView view{ViewVolume{-1, 1, -0.001, 0.001, 1, 50}.projection(), {kMaxImageSide, 9}};
  const std::vector<TestTriangle> triangles{triangle({-12, -0.02, -10}, {12, 0.013, -10}, {3, 14, -11}, 1),
                                            triangle({-30, -11, -20}, {22, 0.02, -20}, {-23, 0.01, -20}, 2)};
  CHECK(check_against_oracle(triangles, view) > 50'000);
}

TEST_CASE("the image does not depend on the number of threads") {
  Random random(7);
  std::vector<TestTriangle> triangles = random_triangles(random, 6000, 1);
  // Coincident faces are where order would show.
  for (size_t i = 0; i < 2000; ++i) triangles.push_back({triangles[i].corners, (triangles[i].material + 1) % 3});
  const Asset model = model_of(triangles, {diffuse(vec3(1)), diffuse({1, 0, 0}, 0.5F), diffuse({0, 1, 0})});
  const OracleView view{ViewVolume{-1, 1, -1, 1, 1, 20}.projection() * Camera{.position = {0, 1, 4}}.view(),
                        {500, 300}};
  ThreadPool one(1);
  ThreadPool five(5);
  CHECK(count_differing(draw_unlit(model, view, one).colour, draw_unlit(model, view, five).colour) == 0);
}

}  // namespace durer::test
