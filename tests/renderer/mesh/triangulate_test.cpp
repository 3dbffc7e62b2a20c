#include "renderer/mesh/triangulate.h"

#include <algorithm>

#include "renderer/scene/camera.h"
#include "tests/support/basics.h"

namespace durer::test {
namespace {

/// Triangles that wind as the polygon does, and whose unsigned areas add up to its own, cover it exactly.
void check_covers(std::vector<dvec2> outline, Random& random, bool in_any_plane = true) {
  std::rotate(outline.begin(), outline.begin() + random.whole(0, static_cast<int>(outline.size()) - 1), outline.end());
  if (random.whole(0, 1) == 1) std::reverse(outline.begin(), outline.end());
  const dmat3 rotation = in_any_plane ? rotation_about(random.direction(), random.between(0, 6)) : dmat3(1);
  std::vector<vec3> polygon;
  double area = 0;
  for (size_t i = 0; i < outline.size(); ++i) {
    polygon.emplace_back(rotation * dvec3(outline[i] + dvec2(-5, 3), 2));
    area += glm::determinant(glm::dmat2(outline[i], outline[(i + 1) % outline.size()])) / 2;
  }
  std::vector<Corners> triangles;
  triangulate(polygon, triangles);
  REQUIRE(triangles.size() == outline.size() - 2);
  double signed_sum = 0;
  double unsigned_sum = 0;
  size_t sides = 0;
  for (const Corners& t : triangles) {
    const double own = glm::determinant(glm::dmat2(outline[t[1]] - outline[t[0]], outline[t[2]] - outline[t[0]])) / 2;
    signed_sum += own;
    unsigned_sum += std::abs(own);
    for (int k = 0; k < 3; ++k) sides += polygon_edges(t, outline.size()) >> k & 1;
  }
  CHECK(signed_sum == Approx(area));
  CHECK(unsigned_sum == Approx(std::abs(area)).epsilon(1e-4));
  CHECK(sides == outline.size());
}

}  // namespace

TEST_CASE("random concave polygons are covered exactly, in any plane and either winding") {
  Random random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const int count = trial % 50 == 0 ? 3000 : random.whole(4, 30);
    std::vector<dvec2> star;
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * kPi * (i + random.between(0, 0.8)) / count;
      star.push_back(dvec2(std::cos(angle), std::sin(angle)) * random.between(0.1, 1));
    }
    check_covers(star, random);
  }
}

TEST_CASE("spirals, combs, straight runs, repeated points and bridged holes are covered exactly") {
  std::vector<dvec2> spiral(400);
  for (size_t i = 0; i < 200; ++i) {
    const double angle = 0.2 * static_cast<double>(i);
    spiral[i] = dvec2(std::cos(angle), std::sin(angle)) * (4 + angle);
    spiral[399 - i] = dvec2(std::cos(angle), std::sin(angle)) * (1 + angle);
  }
  std::vector<dvec2> comb{{100, -1}, {0, -1}};
  for (int i = 0; i < 50; ++i) comb.insert(comb.end(), {{2 * i, 9}, {2 * i + 1, 9}, {2 * i + 1, 0}, {2 * i + 2, 0}});
  const std::vector<std::vector<dvec2>> outlines{
      spiral,
      comb,
      {{0, 0}, {2, 1}, {4, 0}, {2, 9}},
      {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 1}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}},
      {{0, 0}, {4, 0}, {4, 0}, {2, 1}, {2, 1}, {4, 4}, {0, 4}, {0, 0}},
      {{0, 0}, {9, 0}, {9, 9}, {0, 9}, {0, 0}, {3, 3}, {3, 6}, {6, 6}, {6, 3}, {3, 3}},
      {{0, 0},
       {9, 0},
       {9, 9},
       {8, 8},
       {8, 6},
       {6, 6},
       {6, 8},
       {8, 8},
       {9, 9},
       {0, 9},
       {0, 0},
       {1, 2},
       {1, 4},
       {3, 4},
       {3, 2},
       {1, 2}}};
  Random random(2);
  for (const std::vector<dvec2>& outline : outlines) {
    CAPTURE(outline.size());
    for (int trial = 0; trial < 60; ++trial) check_covers(outline, random, trial % 2 == 0);
  }
}

TEST_CASE("a polygon that crosses itself or has no area still gives n - 2 triangles") {
  Random random(3);
  std::vector<Corners> triangles;
  for (const double spread : {1.0, 0.0}) {
    std::vector<vec3> tangle(500);
    for (vec3& corner : tangle) corner = random.in_cube(spread);
    triangulate(tangle, triangles);
    CHECK(triangles.size() == 498);
  }
}

}  // namespace durer::test
