#include "renderer/geometry/cells.h"

#include "engine/renderer.h"
#include "renderer/mesh/normals.h"
#include "renderer/scene/scene_lod.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// A rough sheet with creases, in two materials and three nodes. Every other row has positions of its own.
Mesh rough_sheet(uint32_t side, Random& random) {
  Mesh mesh;
  const uint32_t count = (side + 1) * (side + 1);
  for (uint32_t i = 0; i < count; ++i)
    mesh.positions.emplace_back(i % (side + 1), i / (side + 1), random.whole(0, 9) / 10.0);
  for (uint32_t i = 0; i < count; ++i) mesh.positions.push_back(vec3(mesh.positions[i]));
  for (const vec3& position : mesh.positions) mesh.uvs.emplace_back(position);
  for (uint32_t i = 0; i < side * side; ++i) {
    const uint32_t first = i / side * (side + 1) + i % side + i / side % 2 * count;
    mesh.corners.push_back({first, first + 1, first + side + 2});
    mesh.corners.push_back({first, first + side + 2, first + side + 1});
    append_run(mesh.runs, {2, i / 7 % 2, Primitive::Triangle, 3 * i / (side * side)});
  }
  mesh.corner_uvs = mesh.corners;
  return mesh;
}

/// Maps each triangle's source vertices to its material, its node and its normals.
std::map<Corners, std::pair<std::array<uint32_t, 2>, mat3>> triangles_of(const Geometry& geometry) {
  std::map<Corners, std::pair<std::array<uint32_t, 2>, mat3>> triangles;
  for (const Cluster& cluster : geometry.clusters) {
    for (uint32_t i = cluster.first_primitive; i < cluster.first_primitive + cluster.primitive_count; ++i) {
      Corners sources{};
      mat3 normals(0);
      for (int k = 0; k < 3; ++k) {
        const uint32_t vertex = geometry.primitives[i].vertex(k);
        REQUIRE(geometry.attributes[vertex].uv == vec2(geometry.vertices[vertex].position));
        sources[k] = geometry.attributes[vertex].source;
        normals[k] = unpack_normal(geometry.vertices[vertex].normal);
      }
      triangles[sources] = {{geometry.submeshes[cluster.submesh].material, geometry.node_of(i)}, normals};
    }
  }
  return triangles;
}

}  // namespace

TEST_CASE("a mesh built in cells has the triangles and normals of one built whole") {
  Random random(8);
  Mesh mesh = rough_sheet(70, random);
  Progress progress;
  const auto in_cells = triangles_of(build_in_cells(mesh, 30, pool(), progress));
  generate_normals(mesh, pool(), progress);
  const auto whole = triangles_of(build_clusters(mesh, pool(), progress));
  REQUIRE(in_cells.size() == mesh.corners.size());
  CHECK(std::equal(whole.begin(), whole.end(), in_cells.begin(), [](const auto& a, const auto& b) {
    const mat3 change = a.second.second - b.second.second;
    return a.first == b.first && a.second.first == b.second.first &&
           glm::length(change[0]) + glm::length(change[1]) + glm::length(change[2]) < 0.01F;
  }));
}

TEST_CASE("small separate pieces merge in the coarsest levels, and still cover the image") {
  std::vector<TestTriangle> triangles;
  constexpr int kSide = 200;
  for (int i = 0; i < kSide * kSide; ++i)
    add_quad(triangles, dvec3(i % kSide, i / kSide, 0) / double{kSide}, {0.95 / kSide, 0, 0}, {0, 0.95 / kSide, 0});
  Progress progress;
  RenderRequest request = request_of({}, unit_square_camera(), {16, 16});
  request.scene = std::make_shared<Scene>(with_lods(scene_of(model_of(triangles)), pool(), progress));
  request.settings.quality.uses_lods = true;
  Renderer renderer(pool());
  Image image;
  renderer.render(request, image);
  CHECK(renderer.stats().primitives_scanned < triangles.size() / 8);
  CHECK(count_where(image, [](Rgba pixel) { return pixel != kMagenta; }) > 16 * 16 * 3 / 4);
}

}  // namespace durer::test
