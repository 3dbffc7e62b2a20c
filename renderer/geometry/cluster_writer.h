// Builds a geometry from pieces of others, in the order given: whole clusters, or primitives with their own vertices.
#pragma once

#include <functional>

#include "renderer/geometry/geometry.h"

namespace durer {

struct WholeVertex {
  Vertex vertex{};
  VertexAttributes attributes = kNoAttributes;
  std::array<vec4, kExtraPlanes> extras{};
};

/// Interpolates a primitive's vertices with the given barycentrics. The normal is not renormalised, so that the pieces
/// of a triangle interpolate it as the whole triangle did.
WholeVertex vertex_at(const Geometry& geometry, const ClusterPrimitive& primitive, const dvec3& weights);

class ClusterWriter {
 public:
  explicit ClusterWriter(bool with_attributes) : with_attributes_(with_attributes) {}

  /// Starts a submesh with the material and primitive type of `like`. A submesh that receives nothing is omitted.
  void begin_submesh(const Submesh& like);
  void add(const std::array<WholeVertex, 3>& corners, EdgeFlags edges, uint32_t node);
  /// Adds a line that has only positions. It shares the vertices of the lines just before it.
  void add_line(const vec3& from, const vec3& to, uint32_t node);
  /// Copies those primitives of a cluster for which is_wanted(index in `from`) is true.
  void copy(const Geometry& from, const Cluster& cluster, const std::function<bool(uint32_t)>& is_wanted);

  /// Returns the geometry. It is a batch unless every node given was kNoIndex.
  Geometry finish(const Normalisation& normalisation = {}) &&;

 private:
  Cluster& new_cluster();
  void add_vertex(const WholeVertex& whole);
  void add_primitive(ClusterPrimitive primitive, uint32_t node);

  bool with_attributes_;
  Geometry geometry_;
  Submesh submesh_;
  bool submesh_is_listed_ = false;
};

}  // namespace durer
