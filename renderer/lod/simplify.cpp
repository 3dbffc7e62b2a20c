#include "renderer/lod/simplify.h"
#include "renderer/lod/edge_collapse.h"
#include "renderer/lod/vertex_merge.h"
#include "renderer/mesh/weld.h"

#include <meshoptimizer.h>

#include <utility>

namespace durer {
namespace {

constexpr size_t kReduction = 4;

struct WeldedGroup {
  /// A vertex of one of the clusters.
  struct Source {
    const Geometry* geometry;
    uint32_t vertex;
    PackedNormal normal;
    /// The next source of the same welded vertex.
    uint32_t next = kNoIndex;
  };

  std::vector<vec3> positions;
  /// True if any position occurs twice with different attributes.
  bool has_seams = false;
  std::vector<uint32_t> indices;
  std::vector<uint32_t> first_source;
  std::vector<Source> sources;
};

/// Normals and tangents are left out, or every crease would be a seam and a faceted mesh could not be simplified at
/// all.
bool have_same_attributes(const WeldedGroup::Source& a, const WeldedGroup::Source& b) {
  if (a.geometry->attributes.empty()) return true;
  const VertexAttributes& first = a.geometry->attributes[a.vertex];
  const VertexAttributes& second = b.geometry->attributes[b.vertex];
  bool is_same = first.uv == second.uv && first.colour == second.colour;
  for (size_t plane = kTangentPlane + 1; plane < kExtraPlanes && !a.geometry->extras[plane].empty(); ++plane)
    is_same &= a.geometry->extras[plane][a.vertex] == b.geometry->extras[plane][b.vertex];
  return is_same;
}

WeldedGroup weld_group(std::span<const ClusterReference> clusters) {
  WeldedGroup group;
  size_t vertex_count = 0;
  size_t corner_count = 0;
  for (const ClusterReference& reference : clusters) {
    vertex_count += reference.cluster().vertex_count;
    corner_count += size_t{3} * reference.cluster().primitive_count;
  }
  group.positions.resize(vertex_count);
  group.sources.reserve(vertex_count);
  group.indices.resize(corner_count);
  uint32_t* next_index = group.indices.data();
  for (const ClusterReference& reference : clusters) {
    const Geometry& geometry = *reference.geometry;
    const Cluster& cluster = reference.cluster();
    const auto base = static_cast<uint32_t>(group.sources.size());
    for (uint32_t i = cluster.first_vertex; i < cluster.first_vertex + cluster.vertex_count; ++i) {
      group.positions[group.sources.size()] = geometry.vertices[i].position;
      group.sources.push_back({&geometry, i, geometry.vertices[i].normal});
    }
    for (const ClusterPrimitive& triangle : geometry.primitives_of(cluster)) {
      for (const uint8_t corner : triangle.corners) *next_index++ = base + corner;
    }
  }
  // Vertices at one position form a linked list from the first, with one entry for each distinct set of attributes.
  const Buffer<uint32_t> first = first_equal_positions(group.positions);
  std::vector<uint32_t> welded(vertex_count);
  std::vector<uint32_t> next_at_position(vertex_count, kNoIndex);
  group.first_source.reserve(vertex_count);
  for (uint32_t i = 0; i < vertex_count; ++i) {
    uint32_t same = first[i];
    while (same != i && !have_same_attributes(group.sources[same], group.sources[i])) {
      group.has_seams = true;
      same = next_at_position[same] = std::min(next_at_position[same], i);
    }
    if (same == i) {
      group.positions[welded[i] = static_cast<uint32_t>(group.first_source.size())] = group.positions[i];
      group.first_source.push_back(i);
    } else {
      group.sources[i].next = std::exchange(group.first_source[welded[i] = welded[same]], i);
    }
  }
  group.positions.resize(group.first_source.size());
  for (uint32_t& index : group.indices) index = welded[index];
  return group;
}

/// Returns the source of a welded vertex whose normal is closest to the face normal.
uint32_t source_nearest_to(const vec3& face, const WeldedGroup& group, uint32_t vertex) {
  uint32_t best = group.first_source[vertex];
  for (uint32_t i = group.sources[best].next; i != kNoIndex; i = group.sources[i].next) {
    const PackedNormal own = group.sources[best].normal;
    const PackedNormal other = group.sources[i].normal;
    if (other != own && glm::dot(unpack_normal(other) - unpack_normal(own), face) > 0) best = i;
  }
  return best;
}

void add_source(const WeldedGroup::Source& source, const vec3& position, Mesh& mesh) {
  const Geometry& geometry = *source.geometry;
  mesh.positions.push_back(position);
  for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
    if (!geometry.extras[plane].empty()) mesh.extras[plane].push_back(geometry.extras[plane][source.vertex]);
  }
  if (geometry.attributes.empty()) return;
  mesh.uvs.push_back(geometry.attributes[source.vertex].uv);
  mesh.colours.push_back(geometry.attributes[source.vertex].colour);
}

/// Triangles of a group's vertices.
struct Reduction {
  std::vector<uint32_t> indices;
  float error = 0;
};

Reduction collapsed(const WeldedGroup& group, size_t wanted) {
  // A quadric gives the mean distance to its planes, and the maximum distance is larger by about this factor.
  constexpr float kWorstOverMean = 1.25F;
  constexpr float kLargestRelativeError = 0.05F;
  const float* positions = &group.positions[0].x;
  const float extent = meshopt_simplifyScale(positions, group.positions.size(), sizeof(vec3));
  Reduction result{group.indices};
  if (!group.has_seams) {
    result.error =
        kWorstOverMean * collapse_edges(group.positions, result.indices, wanted, kLargestRelativeError * extent);
    return result;
  }
  result.indices.resize(meshopt_simplify(result.indices.data(), group.indices.data(), group.indices.size(), positions,
                                         group.positions.size(), sizeof(vec3), 3 * wanted, kLargestRelativeError,
                                         meshopt_SimplifyLockBorder, &result.error));
  result.error *= kWorstOverMean * extent;
  return result;
}

/// Merges nearby vertices of the group. If it has UVs, each vertex keeps its own, because its target may lie in another
/// UV chart.
Reduction merge_pieces(WeldedGroup& group, std::span<const ClusterReference> neighbours, bool has_uvs, size_t wanted) {
  std::vector<vec3> positions = group.positions;
  for (const ClusterReference& other : neighbours) {
    for (const Vertex& vertex :
         std::span(&other.geometry->vertices[other.cluster().first_vertex], other.cluster().vertex_count))
      positions.push_back(vertex.position);
  }
  const Buffer<uint32_t> first = first_equal_positions(positions);
  std::vector<bool> is_fixed(positions.size());
  for (size_t i = group.positions.size(); i < positions.size(); ++i) is_fixed[first[i]] = true;
  positions.resize(group.positions.size());
  std::vector<uint32_t> by_place = group.indices;
  for (uint32_t& index : by_place) index = first[index];

  const VertexMerge merge = merge_vertices(positions, is_fixed, by_place, wanted);
  Reduction result{.error = merge.error};
  for (const uint32_t start : merge.kept) {
    for (const uint32_t own : std::span(group.indices).subspan(start, 3)) {
      const uint32_t target = merge.targets[first[own]];
      group.positions[own] = positions[target];
      result.indices.push_back(has_uvs ? own : target);
    }
  }
  return result;
}

}  // namespace

std::optional<Simplified> simplify_clusters(std::span<const ClusterReference> clusters,
                                            const FindNeighbours& find_neighbours) {
  WeldedGroup group = weld_group(clusters);
  const size_t count = group.indices.size() / 3;
  // By Euler's formula, about this many vertices are on the boundary, and each keeps one triangle. Removing more
  // interior triangles to compensate would flatten the group.
  const size_t outline = std::clamp(2 * group.positions.size(), count, 2 * count) - count;
  const size_t wanted = outline + (count - outline) / kReduction;
  const auto is_enough = [&](const Reduction& tried) {
    return !tried.indices.empty() && tried.indices.size() * 4 <= group.indices.size() * 3;
  };
  Reduction reduction = collapsed(group, wanted);
  if (const auto neighbours = is_enough(reduction) ? std::nullopt : find_neighbours()) {
    const Submesh& submesh = clusters.front().geometry->submeshes[clusters.front().cluster().submesh];
    reduction = merge_pieces(group, *neighbours, submesh.has_uvs, count / kReduction);
  }
  if (!is_enough(reduction)) return std::nullopt;

  const std::vector<uint32_t>& kept = reduction.indices;
  Simplified result{.error = reduction.error};
  Mesh& mesh = result.mesh;
  mesh.corners.reserve(kept.size() / 3);
  mesh.corner_normals.reserve(kept.size() / 3);
  mesh.positions.reserve(group.positions.size());
  std::vector<uint32_t> places(group.sources.size(), kNoIndex);
  for (size_t i = 0; i < kept.size(); i += 3) {
    const auto position = [&](size_t k) { return group.positions[kept[i + k]]; };
    const vec3 face = glm::cross(position(1) - position(0), position(2) - position(0));
    mesh.corners.emplace_back();
    mesh.corner_normals.emplace_back();
    for (size_t k = 0; k < 3; ++k) {
      const uint32_t source = source_nearest_to(face, group, kept[i + k]);
      if (places[source] == kNoIndex) {
        places[source] = static_cast<uint32_t>(mesh.positions.size());
        add_source(group.sources[source], position(k), mesh);
      }
      mesh.corners.back()[k] = places[source];
      mesh.corner_normals.back()[k] = group.sources[source].normal;
    }
    result.mean_edge += glm::distance(position(0), position(1)) * 3 / static_cast<float>(kept.size());
  }
  if (!mesh.uvs.empty()) mesh.corner_uvs = mesh.corners;
  mesh.runs.push_back({static_cast<uint32_t>(mesh.corners.size())});
  return result;
}

}  // namespace durer
