// Geometry as it is drawn: small, compact clusters that are culled, binned and transformed as units.
#pragma once

#include <span>

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/mesh.h"

namespace durer {

inline constexpr uint32_t kClusterPrimitives = 128;
inline constexpr uint32_t kClusterVertices = 256;
/// Arrays that vector code walks have this many readable elements past their end.
inline constexpr uint32_t kVectorPadding = 16;

/// Sixteen bytes, so that shading fetches a corner with one load.
struct Vertex {
  vec3 position;
  PackedNormal normal;
};

struct VertexPaint {
  vec2 uv;
  Rgba colour;
  /// Which of the mesh's positions this vertex came from.
  uint32_t source;
};

struct ClusterPrimitive {
  uint32_t first_vertex;
  std::array<uint8_t, 3> corners;
  EdgeFlags edges;

  [[nodiscard]] uint32_t vertex(int corner) const { return first_vertex + corners[corner]; }
};

struct Cluster {
  uint32_t first_vertex = 0;
  uint32_t first_primitive = 0;
  uint16_t vertex_count = 0;
  uint16_t primitive_count = 0;
  uint32_t part = 0;
};

/// Consecutive clusters with the same material and kind of primitive.
struct Part {
  uint32_t material = 0;
  Primitive primitive = Primitive::Triangle;
  bool has_normals = false;
  bool has_uvs = false;
  bool has_colours = false;
  uint32_t first_primitive = 0;
  uint32_t primitive_count = 0;
};

struct ClusterSet {
  Buffer<Vertex> vertices;
  Buffer<VertexPaint> paints;  ///< beside `vertices`; empty where the mesh has neither uvs nor colours
  Buffer<ClusterPrimitive> primitives;
  Buffer<uint32_t> objects;  ///< beside `primitives`; empty where all belong to object 0
  std::vector<Cluster> clusters;
  std::vector<Part> parts;
  /// Each cluster's box, an array for each axis, so that a vector of clusters is culled at once.
  std::array<Buffer<float>, 3> low;
  std::array<Buffer<float>, 3> high;

  [[nodiscard]] Box box(size_t cluster) const {
    return {{low[0][cluster], low[1][cluster], low[2][cluster]},
            {high[0][cluster], high[1][cluster], high[2][cluster]}};
  }
  [[nodiscard]] std::span<const ClusterPrimitive> primitives_of(const Cluster& cluster) const {
    return {&primitives[cluster.first_primitive], cluster.primitive_count};
  }
  [[nodiscard]] uint32_t object_of(size_t primitive) const { return objects.empty() ? 0 : objects[primitive]; }
  /// Sizes the arrays, with their padding, for the clusters that have been listed.
  void allocate(bool with_paints);
  /// Sets a cluster's box from its vertices.
  void fit_box(size_t cluster);
};

/// Triangles must have their normals by now.
ClusterSet build_clusters(const Mesh& mesh, ThreadPool& pool, Progress& progress);

}  // namespace durer
