// One mesh in the form in which it is drawn: compact clusters (meshlets) that are culled, binned and transformed as
// units. It is immutable once built, and consists of flat arrays without pointers.
#pragma once

#include <span>
#include <variant>

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/mesh/mesh.h"
#include "renderer/mesh/normalisation.h"

namespace durer {

inline constexpr uint32_t kClusterPrimitives = 128;
inline constexpr uint32_t kClusterVertices = 256;
/// Arrays that SIMD code reads have this many readable elements past their end.
inline constexpr uint32_t kVectorPadding = 16;

/// A vertex is sixteen bytes, so that shading fetches it with one load.
struct Vertex {
  vec3 position;
  PackedNormal normal;
};

struct VertexAttributes {
  vec2 uv;
  Rgba colour;
  /// The index of the mesh position that this vertex came from.
  uint32_t source;
};

inline constexpr VertexAttributes kNoAttributes{vec2(0), pack_rgba(255, 255, 255), 0};

struct ClusterPrimitive {
  uint32_t first_vertex;
  std::array<uint8_t, 3> corners;
  EdgeFlags edges;

  [[nodiscard]] uint32_t vertex(int corner) const { return first_vertex + corners[corner]; }
};

struct Cluster {
  static constexpr uint32_t kSeveralNodes = kNoIndex - 1;

  uint32_t first_vertex = 0;
  uint32_t first_primitive = 0;
  uint16_t vertex_count = 0;
  uint16_t primitive_count = 0;
  uint32_t submesh = 0;
  /// In a batch, the node that all its primitives belong to, or kSeveralNodes.
  uint32_t node = kNoIndex;
};

/// Consecutive clusters with the same material and kind of primitive.
struct Submesh {
  uint32_t material = 0;
  Primitive primitive = Primitive::Triangle;
  bool has_normals = false;
  bool has_uvs = false;
  bool has_colours = false;
  uint32_t first_primitive = 0;
  uint32_t primitive_count = 0;
  bool has_alpha = false;  ///< True if the vertex colours have alpha.
  bool has_tangents = false;
  bool has_generated_normals = false;
  /// The number of UV sets after the first.
  int further_uv_sets = 0;

  [[nodiscard]] bool has_uv_set(int set) const { return set == 0 ? has_uvs : set <= further_uv_sets; }
};

class GeometryKind;
struct PointTree;
struct SplatCloud;

/// The data of each kind of geometry other than the clustered mesh, which uses the arrays of Geometry itself.
using KindData = std::variant<std::monostate, std::shared_ptr<const PointTree>, std::shared_ptr<const SplatCloud>>;

struct Geometry {
  Buffer<Vertex> vertices;
  /// This is parallel to `vertices`, and empty if the mesh has neither UVs nor colours.
  Buffer<VertexAttributes> attributes;
  ExtraPlanes extras;  ///< These are parallel to `vertices`.
  Buffer<ClusterPrimitive> primitives;
  /// The node of each primitive if this is a batch, which is a mesh that holds the geometry of several nodes. Otherwise
  /// it is empty.
  Buffer<uint32_t> nodes;
  std::vector<Cluster> clusters;
  std::vector<Submesh> submeshes;
  /// The cluster bounds, with one array for each axis, so that a vector of clusters is culled at once.
  std::array<Buffer<float>, 3> low;
  std::array<Buffer<float>, 3> high;
  Box bounds;  ///< The bounds in stored coordinates.
  Normalisation normalisation;
  /// If this is above 0, the file's positions were integers divided by this number, which floats only approximate.
  uint32_t position_steps = 0;
  /// In a batch, true if each node is a separate solid, whose edges do not join those of a node that it touches.
  bool has_separate_nodes = false;
  /// Any kind but a mesh has only this, its submeshes, its bounds and its normalisation.
  KindData kind_data;

  [[nodiscard]] const GeometryKind& kind() const;
  [[nodiscard]] bool is_empty() const { return submeshes.empty(); }
  /// Counts the primitives of any kind of geometry.
  [[nodiscard]] uint64_t total_primitives() const;
  /// These two count only what is in the clusters.
  [[nodiscard]] size_t vertex_count() const { return vertices.size() - kVectorPadding; }
  [[nodiscard]] size_t primitive_count() const { return primitives.size() - kVectorPadding; }
  /// Counts the triangles, which are stored before the lines and points.
  [[nodiscard]] uint32_t triangle_count() const;
  [[nodiscard]] bool has_uvs() const;
  /// Returns a vertex's position in the mesh's own coordinates.
  [[nodiscard]] dvec3 position_of(uint32_t vertex) const {
    const dvec3 position = normalisation.restored(vertices[vertex].position);
    const double steps = position_steps;
    return position_steps == 0 ? position : glm::round(position * steps) / steps;
  }
  /// Returns a primitive's corners in stored coordinates.
  [[nodiscard]] std::array<vec3, 3> corners_of(size_t index) const {
    const ClusterPrimitive& primitive = primitives[index];
    return {vertices[primitive.vertex(0)].position, vertices[primitive.vertex(1)].position,
            vertices[primitive.vertex(2)].position};
  }
  [[nodiscard]] Box box(size_t cluster) const {
    return {{low[0][cluster], low[1][cluster], low[2][cluster]},
            {high[0][cluster], high[1][cluster], high[2][cluster]}};
  }
  [[nodiscard]] std::span<const ClusterPrimitive> primitives_of(const Cluster& cluster) const {
    return {&primitives[cluster.first_primitive], cluster.primitive_count};
  }
  [[nodiscard]] vec2 uv_of(uint32_t vertex, int set) const {
    if (set == 0) return attributes[vertex].uv;
    const vec4& pair = extras[plane_of_uv_set(set)][vertex];
    return {pair[component_of_uv_set(set)], pair[component_of_uv_set(set) + 1]};
  }
  /// Returns the node of a primitive, or kNoIndex if this is not a batch.
  [[nodiscard]] uint32_t node_of(size_t primitive) const { return nodes.empty() ? kNoIndex : nodes[primitive]; }
  /// Sizes the arrays, with their padding, for the clusters that have been listed. It allocates the extra planes that
  /// `like` has.
  void allocate(bool with_attributes, const ExtraPlanes& like);
  /// Sets a cluster's box and node from its contents.
  void summarise(size_t cluster);
  /// Appends a cluster of the same size as `like` to the last submesh.
  void list_cluster(const Cluster& like);
  /// Fills a listed cluster and its box from a cluster of another geometry.
  void copy_cluster(const Geometry& source, size_t from, size_t to);
  /// Computes `bounds`. Every cluster must already have its box.
  void fit_bounds();
  /// Asserts that the arrays, the clusters and the submeshes agree. It does nothing unless slow checks are enabled.
  void check_invariants() const;
};

/// Splits a mesh into clusters. Its triangles must already have normals.
Geometry build_clusters(const Mesh& mesh, ThreadPool& pool, Progress& progress);

/// Generates missing normals and builds the clusters. The mesh's positions must be normalised by `normalisation`.
Geometry make_geometry(Mesh mesh, const Normalisation& normalisation, ThreadPool& pool, Progress& progress);

}  // namespace durer
