// Makes a ClusterSet out of others, in the order given: whole clusters, or primitives with vertices of their own.
#pragma once

#include <functional>

#include "renderer/scene/clusters.h"

namespace durer {

struct WholeVertex {
  Vertex vertex{};
  VertexPaint paint{vec2(0), pack_rgba(255, 255, 255), 0};
};

/// The point of a primitive at which its corners have these weights. Its normal keeps its length, so that the pieces of
/// a triangle interpolate it as the whole did.
WholeVertex vertex_at(const ClusterSet& set, const ClusterPrimitive& primitive, const dvec3& weights);

class ClusterWriter {
 public:
  explicit ClusterWriter(bool with_paints) : with_paints_(with_paints) {}

  /// What follows is of this material and kind. A part that is given nothing is left out.
  void begin_part(const Part& like);
  void add(const std::array<WholeVertex, 3>& corners, EdgeFlags edges, uint32_t object);
  /// Those of a cluster's primitives, by their index in `from`, that are wanted.
  void copy(const ClusterSet& from, const Cluster& cluster, const std::function<bool(uint32_t)>& is_wanted);

  ClusterSet finish() &&;

 private:
  Cluster& new_cluster();
  void add_primitive(ClusterPrimitive primitive, uint32_t object);

  bool with_paints_;
  ClusterSet set_;
  Part part_;
  bool part_is_listed_ = false;
};

}  // namespace durer
