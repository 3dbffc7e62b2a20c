#include "renderer/scene/simplify.h"
#include "renderer/core/hash.h"

#include <meshoptimizer.h>

#include <utility>

namespace durer {
namespace {

/// Normals and tangents are left out, or every crease would be a seam and a faceted mesh could not be simplified at
/// all.
struct WeldedVertex {
  vec3 position;
  vec2 uv;
  Rgba colour;
  uint32_t further_uvs;  ///< a hash
};

struct WeldedGroup {
  /// A vertex of one of the clusters.
  struct Source {
    const Geometry* geometry;
    uint32_t vertex;
    PackedNormal normal;
    /// The next of the same welded vertex.
    uint32_t next = kNoIndex;
  };

  std::vector<WeldedVertex> vertices;
  std::vector<uint32_t> indices;
  std::vector<uint32_t> first_source;
  std::vector<Source> sources;
};

WeldedGroup weld_group(std::span<const ClusterReference> clusters) {
  WeldedGroup group;
  for (const ClusterReference& reference : clusters) {
    const Geometry& geometry = *reference.geometry;
    const Cluster& cluster = reference.cluster();
    const auto base = static_cast<uint32_t>(group.vertices.size());
    for (uint32_t i = cluster.first_vertex; i < cluster.first_vertex + cluster.vertex_count; ++i) {
      const VertexAttributes attributes = geometry.attributes.empty() ? VertexAttributes{} : geometry.attributes[i];
      uint64_t hash = 0;
      for (size_t plane = kTangentPlane + 1; plane < kExtraPlanes && !geometry.extras[plane].empty(); ++plane)
        hash = hash_with(hash, bytes_of(&geometry.extras[plane][i]));
      group.vertices.push_back(
          {geometry.vertices[i].position, attributes.uv, attributes.colour, static_cast<uint32_t>(hash)});
      group.sources.push_back({&geometry, i, geometry.vertices[i].normal});
    }
    for (const ClusterPrimitive& triangle : geometry.primitives_of(cluster)) {
      for (const uint8_t corner : triangle.corners) group.indices.push_back(base + corner);
    }
  }
  std::vector<uint32_t> welded(group.vertices.size());
  const size_t count = meshopt_generateVertexRemap(welded.data(), nullptr, welded.size(), group.vertices.data(),
                                                   welded.size(), sizeof(WeldedVertex));
  group.first_source.assign(count, kNoIndex);
  for (uint32_t i = 0; i < welded.size(); ++i) {
    group.vertices[welded[i]] = group.vertices[i];
    group.sources[i].next = std::exchange(group.first_source[welded[i]], i);
  }
  group.vertices.resize(count);
  for (uint32_t& index : group.indices) index = welded[index];
  return group;
}

/// Of a welded vertex's sources, the one whose normal is nearest to a face's.
uint32_t source_nearest_to(const vec3& face, const WeldedGroup& group, uint32_t vertex) {
  uint32_t best = group.first_source[vertex];
  for (uint32_t i = group.sources[best].next; i != kNoIndex; i = group.sources[i].next) {
    const PackedNormal own = group.sources[best].normal;
    const PackedNormal other = group.sources[i].normal;
    if (other != own && glm::dot(unpack_normal(other) - unpack_normal(own), face) > 0) best = i;
  }
  return best;
}

void add_source(const WeldedGroup::Source& source, Mesh& mesh) {
  const Geometry& geometry = *source.geometry;
  mesh.positions.push_back(geometry.vertices[source.vertex].position);
  for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
    if (!geometry.extras[plane].empty()) mesh.extras[plane].push_back(geometry.extras[plane][source.vertex]);
  }
  if (geometry.attributes.empty()) return;
  mesh.uvs.push_back(geometry.attributes[source.vertex].uv);
  mesh.colours.push_back(geometry.attributes[source.vertex].colour);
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
  std::vector<uint32_t> places(group.sources.size(), kNoIndex);
  for (size_t i = 0; i < kept.size(); i += 3) {
    const auto position = [&](size_t k) { return group.vertices[kept[i + k]].position; };
    const vec3 face = glm::cross(position(1) - position(0), position(2) - position(0));
    mesh.corners.emplace_back();
    mesh.corner_normals.emplace_back();
    for (size_t k = 0; k < 3; ++k) {
      const uint32_t source = source_nearest_to(face, group, kept[i + k]);
      if (places[source] == kNoIndex) {
        places[source] = static_cast<uint32_t>(mesh.positions.size());
        add_source(group.sources[source], mesh);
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
