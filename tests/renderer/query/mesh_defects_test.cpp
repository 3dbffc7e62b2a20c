#include "renderer/query/mesh_defects.h"

#include "tests/support/scenes.h"

namespace durer::test {
namespace {

std::vector<TestTriangle> torus() {
  constexpr int kSteps = 24;
  std::vector<TestTriangle> triangles;
  add_patch(triangles, kSteps, [](double u, double v) {
    // The seams must meet exactly.
    const dvec2 turn = dvec2(std::lround(u * kSteps) % kSteps, std::lround(v * kSteps) % kSteps) * (2 * kPi / kSteps);
    return dvec3(dvec2(std::cos(turn.x), std::sin(turn.x)) * (3 + std::cos(turn.y)), std::sin(turn.y));
  });
  return triangles;
}

MeshDefects defects_in(Asset model) {
  return find_mesh_defects(*request_of(std::move(model), {}, {1, 1}).scene, Progress()).value_or(MeshDefects{});
}

glm::u64vec3 counts_of(const MeshDefects& defects) {
  return {defects.open.count, defects.non_manifold.count, defects.flipped.count};
}

}  // namespace

TEST_CASE("the mesh check counts exactly the faults that were made, in every copy") {
  CHECK(counts_of(defects_in(model_of(torus()))) == glm::u64vec3(0));
  Random random(4);
  for (int round = 0; round < 10; ++round) {
    std::vector<TestTriangle> triangles = torus();
    uint64_t flipped = 0;
    for (TestTriangle& face : triangles) {
      if (random.whole(0, 3) != 0) continue;
      std::swap(face.corners[0], face.corners[1]);
      ++flipped;
    }
    CHECK(counts_of(defects_in(model_of(triangles))) == glm::u64vec3(0, 0, flipped));
  }
  std::vector<TestTriangle> triangles = torus();
  triangles.erase(triangles.begin() + 500);
  const dvec3 from = triangles[0].corners[0].position;
  const dvec3 to = triangles[0].corners[1].position;
  triangles.push_back(triangle(from, to, {9, 9, 9}));
  const MeshDefects defects = defects_in(copies_of(model_of(triangles), {dmat4(1), dmat4(dmat3(2))}));
  REQUIRE(counts_of(defects) == glm::u64vec3(2 * (3 + 2), 2, 0));
  CHECK(glm::distance(defects.non_manifold.lines[1][0] + defects.non_manifold.lines[1][1], (from + to) * 2.0) < 1e-4);
}

}  // namespace durer::test
