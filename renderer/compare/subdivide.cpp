#include "renderer/compare/subdivide.h"

#include <unordered_map>
#include "renderer/core/hash.h"

namespace durer {
namespace {

class Subdivider {
 public:
  Subdivider(const Asset& asset, double max_length)
      : normalisation_(asset.bounds),
        max_squared_(static_cast<float>(max_length * max_length)),
        has_uvs_(asset.has_uvs()) {}

  void add(const Geometry& geometry, const Instance& instance, const Progress& progress) {
    const auto first = static_cast<uint32_t>(mesh_.positions.size());
    add_vertices(geometry, instance.transform);
    const bool is_mirrored = glm::determinant(dmat3(instance.transform)) < 0;
    for (const Cluster& cluster : geometry.clusters) {
      progress.throw_if_cancelled();
      const Submesh& submesh = geometry.submeshes[cluster.submesh];
      const bool swaps = is_mirrored && submesh.primitive == Primitive::Triangle;
      midpoints_.clear();
      for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count;
           ++index) {
        const ClusterPrimitive& own = geometry.primitives[index];
        run_ = {1, submesh.material, submesh.primitive, geometry.nodes.empty() ? instance.node : geometry.nodes[index],
                submesh.has_tangents};
        split({first + own.vertex(0), first + own.vertex(swaps ? 2 : 1), first + own.vertex(swaps ? 1 : 2)},
              swaps ? reversed_edges(own.edges) : own.edges);
      }
    }
  }

  Mesh finish() && {
    if (has_uvs_) mesh_.corner_uvs = mesh_.corners;
    return std::move(mesh_);
  }

 private:
  void add_vertices(const Geometry& geometry, const dmat4& transform) {
    const dmat3 normal_transform = normal_matrix(dmat3(transform));
    for (uint32_t i = 0; i < geometry.vertex_count(); ++i) {
      mesh_.positions.push_back(normalisation_.to_stored(transform_point(transform, geometry.position_of(i))));
      const PackedNormal normal = geometry.vertices[i].normal;
      normals_.push_back(pack_normal(normalize_or(normal_transform * dvec3(unpack_normal(normal)), dvec3(0))) |
                         (normal & kGeneratedNormal));
      const VertexAttributes attributes = geometry.attributes.empty() ? kNoAttributes : geometry.attributes[i];
      if (has_uvs_) mesh_.uvs.push_back(attributes.uv);
      mesh_.colours.push_back(attributes.colour);
    }
    for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
      const Buffer<vec4>& own = geometry.extras[plane];
      if (own.empty() && mesh_.extras[plane].empty()) continue;
      mesh_.extras[plane].resize(mesh_.positions.size(), vec4(0));
      vec4* added = mesh_.extras[plane].data() + mesh_.positions.size() - geometry.vertex_count();
      for (size_t i = 0; !own.empty() && i < geometry.vertex_count(); ++i)
        added[i] = plane == kTangentPlane ? transformed_tangent(dmat3(transform), own[i]) : own[i];
    }
  }

  uint32_t midpoint(uint32_t a, uint32_t b) {
    const auto [known, is_new] = midpoints_.try_emplace(uint64_t{std::min(a, b)} << 32 | std::max(a, b),
                                                        static_cast<uint32_t>(mesh_.positions.size()));
    if (!is_new) return known->second;
    const auto append_mean = [&](auto& values) {
      if (!values.empty()) values.push_back((values[a] + values[b]) / 2.0F);
    };
    append_mean(mesh_.positions);
    append_mean(mesh_.uvs);
    for (Buffer<vec4>& plane : mesh_.extras) append_mean(plane);
    const vec4 colour = (unpack_rgba(mesh_.colours[a]) + unpack_rgba(mesh_.colours[b])) / 2.0F;
    mesh_.colours.push_back(pack_rgba(vec3(colour), colour.a));
    normals_.push_back(
        pack_normal(normalize_or(unpack_normal(normals_[a]) + unpack_normal(normals_[b]), vec3(0, 0, 1))) |
        (normals_[a] & kGeneratedNormal));
    return known->second;
  }

  /// Bisects the longest edge until all are short enough.
  void split(const Corners& corners, EdgeFlags edges) {
    size_t longest = 3;
    float max_squared = max_squared_;
    for (size_t k = 0; k < 3 && run_.primitive == Primitive::Triangle; ++k) {
      const vec3 edge = mesh_.positions[corners[k]] - mesh_.positions[corners[(k + 1) % 3]];
      if (glm::dot(edge, edge) > max_squared) longest = k;
      max_squared = std::max(max_squared, glm::dot(edge, edge));
    }
    if (longest == 3) {
      mesh_.corners.push_back(corners);
      mesh_.corner_normals.push_back({normals_[corners[0]], normals_[corners[1]], normals_[corners[2]]});
      mesh_.edges.push_back(edges);
      return append_run(mesh_.runs, run_);
    }
    const size_t next = (longest + 1) % 3;
    const uint32_t middle = midpoint(corners[longest], corners[next]);
    // Each half replaces one end of the edge, and the new inner edge has no flags.
    constexpr unsigned kFlagsOfFirstEdge = 1U | 1U << kFaceBoundaryShift;
    for (const auto& [replaced, inner_edge] : {std::pair{next, next}, {longest, (longest + 2) % 3}}) {
      Corners half = corners;
      half[replaced] = middle;
      split(half, static_cast<EdgeFlags>(edges & ~(kFlagsOfFirstEdge << inner_edge)));
    }
  }

  Normalisation normalisation_;
  float max_squared_;
  bool has_uvs_;
  Mesh mesh_;
  Mesh::Run run_;
  Buffer<PackedNormal> normals_;
  std::unordered_map<uint64_t, uint32_t> midpoints_;
};

}  // namespace

Mesh subdivided(const Asset& asset, double max_length, const Progress& progress) {
  Subdivider subdivider(asset, max_length);
  for (const Instance& instance : asset.instances) subdivider.add(*asset.meshes[instance.mesh], instance, progress);
  return std::move(subdivider).finish();
}

}  // namespace durer
