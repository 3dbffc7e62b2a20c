// Makes a mesh out of others, in the order given: whole clusters, or primitives with vertices of their own.
#pragma once

#include <functional>

#include "renderer/scene/geometry.h"

namespace durer {

struct WholeVertex {
  Vertex vertex{};
  VertexAttributes attributes = kNoAttributes;
  std::array<vec4, kExtraPlanes> extras{};
};

/// The point of a primitive at which its corners have these weights. Its normal keeps its length, so that the pieces of
/// a triangle interpolate it as the whole did.
WholeVertex vertex_at(const Geometry& geometry, const ClusterPrimitive& primitive, const dvec3& weights);

class ClusterWriter {
 public:
  explicit ClusterWriter(bool with_attributes) : with_attributes_(with_attributes) {}

  /// What follows is of this material and kind. A submesh that is given nothing is left out.
  void begin_submesh(const Submesh& like);
  void add(const std::array<WholeVertex, 3>& corners, EdgeFlags edges, uint32_t node);
  /// Those of a cluster's primitives, by their index in `from`, that are wanted.
  void copy(const Geometry& from, const Cluster& cluster, const std::function<bool(uint32_t)>& is_wanted);

  /// It is a batch unless every node given was kNoIndex.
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
