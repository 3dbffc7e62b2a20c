#include "renderer/query/mesh_defects.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "renderer/mesh/position_key.h"
#include "renderer/query/corner_keys.h"

namespace durer {
namespace {

struct HalfEdge {
  /// A hash of the edge's two ends that does not depend on their order.
  uint64_t key;
  uint32_t triangle;
  uint8_t corner;
  bool is_rising;
};

/// A union-find over triangles, which also knows whether each faces the same way as its root.
class Orientations {
 public:
  explicit Orientations(size_t count) : parents_(count), opposes_parent_(count) {
    std::iota(parents_.begin(), parents_.end(), 0U);
  }

  /// Returns the root, and whether the triangle's winding is opposite to the root's. It applies path halving.
  std::pair<uint32_t, bool> find(uint32_t triangle) {
    bool opposes = false;
    while (parents_[triangle] != triangle) {
      const uint32_t parent = parents_[triangle];
      opposes_parent_[triangle] = opposes_parent_[triangle] != opposes_parent_[parent];
      opposes = opposes != opposes_parent_[triangle];
      triangle = parents_[triangle] = parents_[parent];
    }
    return {triangle, opposes};
  }

  void join(uint32_t a, uint32_t b, bool are_opposed) {
    const auto [root_a, a_opposes] = find(a);
    const auto [root_b, b_opposes] = find(b);
    if (root_a == root_b) return;
    parents_[std::max(root_a, root_b)] = std::min(root_a, root_b);
    opposes_parent_[std::max(root_a, root_b)] = (a_opposes != b_opposes) != are_opposed;
  }

 private:
  std::vector<uint32_t> parents_;
  std::vector<bool> opposes_parent_;
};

/// Returns the half-edges in buckets by the top byte of their keys, so that sorting stays in the cache and can be
/// cancelled.
std::vector<std::vector<HalfEdge>> half_edges_of(const Geometry& geometry, const Progress& progress) {
  const CornerKeys vertices(geometry, progress);
  std::vector<std::vector<HalfEdge>> buckets(256);
  for (const Cluster& cluster : geometry.clusters) {
    progress.throw_if_cancelled();
    if (geometry.submeshes[cluster.submesh].primitive != Primitive::Triangle) continue;
    for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count; ++index) {
      const std::array<vec3, 3> corners = geometry.corners_of(index);
      const uint64_t solid = geometry.has_separate_nodes ? geometry.node_of(index) : 0;
      const auto key_of = [&](size_t corner) { return hash_with(solid, vertices.of(corners[corner])); };
      const std::array keys{key_of(0), key_of(1), key_of(2)};
      if (keys[0] == keys[1] || keys[1] == keys[2] || keys[2] == keys[0]) continue;
      for (uint8_t k = 0; k < 3; ++k) {
        const uint64_t to = keys[(k + 1) % 3];
        const uint64_t key = keys[k] + to;
        buckets[key >> 56].push_back({key, index, k, keys[k] < to});
      }
    }
  }
  return buckets;
}

/// Checks one mesh. The resulting lines are in stored coordinates.
MeshDefects check(const Geometry& geometry, const Progress& progress) {
  MeshDefects defects;
  const auto add_line = [&](MeshDefects::Kind& kind, uint32_t triangle, size_t corner) {
    if (kind.lines.size() == kMaxDefectLines) return;
    const std::array<vec3, 3> corners = geometry.corners_of(triangle);
    kind.lines.push_back({corners[corner], corners[(corner + 1) % 3]});
  };
  const auto count = static_cast<uint32_t>(geometry.primitives.size());
  Orientations orientations(count);
  for (std::vector<HalfEdge>& edges : half_edges_of(geometry, progress)) {
    progress.throw_if_cancelled();
    std::sort(edges.begin(), edges.end(), [](const HalfEdge& a, const HalfEdge& b) { return a.key < b.key; });
    for (size_t first = 0, end = 0; first < edges.size(); first = end) {
      const HalfEdge& edge = edges[first];
      while (end < edges.size() && edges[end].key == edge.key) ++end;
      if (end - first == 2) {
        orientations.join(edge.triangle, edges[first + 1].triangle, edge.is_rising == edges[first + 1].is_rising);
        continue;
      }
      MeshDefects::Kind& kind = end - first == 1 ? defects.open : defects.non_manifold;
      ++kind.count;
      add_line(kind, edge.triangle, edge.corner);
    }
  }
  std::vector<int32_t> lead_of_opposed(count);
  for (uint32_t triangle = 0; triangle < count; ++triangle) {
    const auto [root, opposes] = orientations.find(triangle);
    lead_of_opposed[root] += opposes ? 1 : -1;
  }
  for (uint32_t triangle = 0; triangle < count; ++triangle) {
    const auto [root, opposes] = orientations.find(triangle);
    if (opposes == (lead_of_opposed[root] > 0)) continue;
    ++defects.flipped.count;
    for (size_t corner = 0; corner < 3; ++corner) add_line(defects.flipped, triangle, corner);
  }
  return defects;
}

}  // namespace

std::optional<MeshDefects> find_mesh_defects(const Scene& scene, const Progress& progress) {
  MeshDefects all;
  std::map<const Geometry*, MeshDefects> known;
  for (const Model& model : scene.models) {
    for (const Instance& instance : model.instances()) {
      const Geometry& geometry = model.mesh_of(instance);
      if (geometry.primitives.size() > kMaxChecked) return std::nullopt;
      const auto [entry, is_new] = known.try_emplace(&geometry);
      if (is_new) entry->second = check(geometry, progress);
      const dmat4 to_world = model.to_world() * instance.transform * geometry.normalisation.restoring_matrix();
      for (const auto kind : {&MeshDefects::open, &MeshDefects::non_manifold, &MeshDefects::flipped}) {
        (all.*kind).count += (entry->second.*kind).count;
        for (const auto& [from, to] : (entry->second.*kind).lines) {
          if ((all.*kind).lines.size() == kMaxDefectLines) break;
          (all.*kind).lines.push_back({transform_point(to_world, from), transform_point(to_world, to)});
        }
      }
    }
  }
  return all;
}

}  // namespace durer
