#include "renderer/scene/simplify.h"

#include <meshoptimizer.h>

#include <utility>

namespace durer {
namespace {

/// Normals are left out, or every crease would be a seam and a faceted mesh could not be simplified at all.
struct WeldedVertex {
  vec3 position;
  vec2 uv;
  Rgba colour;
};

struct WeldedGroup {
  std::vector<WeldedVertex> vertices;
  std::vector<uint32_t> indices;
  /// The normals of each welded vertex, as a linked list.
  std::vector<uint32_t> first_normal;
  std::vector<std::pair<PackedNormal, uint32_t>> normals;
};

WeldedGroup weld_group(std::span<const ClusterReference> clusters) {
  WeldedGroup group;
  for (const ClusterReference& reference : clusters) {
    const Geometry& geometry = *reference.geometry;
    const Cluster& cluster = reference.cluster();
    const auto base = static_cast<uint32_t>(group.vertices.size());
    for (uint32_t i = cluster.first_vertex; i < cluster.first_vertex + cluster.vertex_count; ++i) {
      const VertexAttributes attributes = geometry.attributes.empty() ? VertexAttributes{} : geometry.attributes[i];
      group.vertices.push_back({geometry.vertices[i].position, attributes.uv, attributes.colour});
      group.normals.emplace_back(geometry.vertices[i].normal, kNoIndex);
    }
    for (const ClusterPrimitive& triangle : geometry.primitives_of(cluster)) {
      for (const uint8_t corner : triangle.corners) group.indices.push_back(base + corner);
    }
  }
  std::vector<uint32_t> welded(group.vertices.size());
  const size_t count = meshopt_generateVertexRemap(welded.data(), nullptr, welded.size(), group.vertices.data(),
                                                   welded.size(), sizeof(WeldedVertex));
  group.first_normal.assign(count, kNoIndex);
  for (uint32_t i = 0; i < welded.size(); ++i) {
    group.vertices[welded[i]] = group.vertices[i];
    group.normals[i].second = std::exchange(group.first_normal[welded[i]], i);
  }
  group.vertices.resize(count);
  for (uint32_t& index : group.indices) index = welded[index];
  return group;
}

PackedNormal normal_nearest_to(const vec3& face, const WeldedGroup& group, uint32_t vertex) {
  PackedNormal best = group.normals[group.first_normal[vertex]].first;
  for (uint32_t i = group.first_normal[vertex]; i != kNoIndex; i = group.normals[i].second) {
    const PackedNormal other = group.normals[i].first;
    if (other != best && glm::dot(unpack_normal(other) - unpack_normal(best), face) > 0) best = other;
  }
  return best;
}

}  // namespace

std::optional<Simplified> simplify_clusters(std::span<const ClusterReference> clusters) {
  // A quadric gives the mean distance to the planes that it has gathered; the worst is larger.
  constexpr float kWorstOverMean = 1.25F;
  const WeldedGroup group = weld_group(clusters);
  const float* positions = &group.vertices[0].position.x;
  std::vector<uint32_t> kept(group.indices.size());
  float relative_error = 0;
  kept.resize(meshopt_simplify(kept.data(), group.indices.data(), group.indices.size(), positions,
                               group.vertices.size(), sizeof(WeldedVertex), group.indices.size() / 12 * 3, 0.05F,
                               meshopt_SimplifyLockBorder, &relative_error));
  if (kept.empty() || kept.size() * 4 > group.indices.size() * 3) return std::nullopt;

  Simplified result;
  result.error =
      kWorstOverMean * relative_error * meshopt_simplifyScale(positions, group.vertices.size(), sizeof(WeldedVertex));
  Mesh& mesh = result.mesh;
  const bool has_attributes = !clusters.front().geometry->attributes.empty();
  for (const WeldedVertex& vertex : group.vertices) {
    mesh.positions.push_back(vertex.position);
    if (!has_attributes) continue;
    mesh.uvs.push_back(vertex.uv);
    mesh.colours.push_back(vertex.colour);
  }
  for (size_t i = 0; i < kept.size(); i += 3) {
    const auto [a, b, c] = mesh.corners.emplace_back(Corners{kept[i], kept[i + 1], kept[i + 2]});
    const vec3 face = glm::cross(mesh.positions[b] - mesh.positions[a], mesh.positions[c] - mesh.positions[a]);
    mesh.corner_normals.push_back(
        {normal_nearest_to(face, group, a), normal_nearest_to(face, group, b), normal_nearest_to(face, group, c)});
    result.mean_edge += glm::distance(mesh.positions[a], mesh.positions[b]) * 3 / static_cast<float>(kept.size());
  }
  if (has_attributes) mesh.corner_uvs = mesh.corners;
  mesh.runs.push_back({static_cast<uint32_t>(mesh.corners.size())});
  return result;
}

}  // namespace durer
