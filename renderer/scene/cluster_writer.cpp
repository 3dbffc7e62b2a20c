#include "renderer/scene/cluster_writer.h"
#include "renderer/material/texel.h"

namespace durer {

WholeVertex vertex_at(const Geometry& geometry, const ClusterPrimitive& primitive, const dvec3& weights) {
  dvec3 position(0);
  dvec3 normal(0);
  dvec2 uv(0);
  dvec3 colour(0);
  for (int k = 0; k < 3; ++k) {
    const uint32_t vertex = primitive.vertex(k);
    position += dvec3(geometry.vertices[vertex].position) * weights[k];
    normal += dvec3(unpack_normal(geometry.vertices[vertex].normal)) * weights[k];
    if (geometry.attributes.empty()) continue;
    uv += dvec2(geometry.attributes[vertex].uv) * weights[k];
    colour += dvec3(linear_of(geometry.attributes[vertex].colour)) * weights[k];
  }
  WholeVertex whole{{position, pack_normal(glm::clamp(normal, -1.0, 1.0))}};
  if (!geometry.attributes.empty()) whole.attributes = {uv, pack_rgba(linear_to_srgb(vec3(colour))), 0};
  return whole;
}

void ClusterWriter::begin_submesh(const Submesh& like) {
  submesh_ = like;
  submesh_.first_primitive = static_cast<uint32_t>(geometry_.primitives.size());
  submesh_.primitive_count = 0;
  submesh_is_listed_ = false;
}

Cluster& ClusterWriter::new_cluster() {
  if (!submesh_is_listed_) geometry_.submeshes.push_back(submesh_);
  submesh_is_listed_ = true;
  return geometry_.clusters.emplace_back(Cluster{static_cast<uint32_t>(geometry_.vertices.size()),
                                                 static_cast<uint32_t>(geometry_.primitives.size()), 0, 0,
                                                 static_cast<uint32_t>(geometry_.submeshes.size() - 1)});
}

void ClusterWriter::add_primitive(ClusterPrimitive primitive, uint32_t node) {
  primitive.first_vertex = geometry_.clusters.back().first_vertex;
  geometry_.primitives.push_back(primitive);
  geometry_.nodes.push_back(node);
  ++geometry_.clusters.back().primitive_count;
  ++geometry_.submeshes.back().primitive_count;
}

void ClusterWriter::add(const std::array<WholeVertex, 3>& corners, EdgeFlags edges, uint32_t node) {
  const bool has_room = submesh_is_listed_ && geometry_.clusters.back().vertex_count + 3U <= kClusterVertices &&
                        geometry_.clusters.back().primitive_count < kClusterPrimitives;
  Cluster& cluster = has_room ? geometry_.clusters.back() : new_cluster();
  ClusterPrimitive primitive{.edges = edges};
  for (size_t k = 0; k < 3; ++k) {
    primitive.corners[k] = static_cast<uint8_t>(cluster.vertex_count++);
    geometry_.vertices.push_back(corners[k].vertex);
    if (with_attributes_) geometry_.attributes.push_back(corners[k].attributes);
  }
  add_primitive(primitive, node);
}

void ClusterWriter::copy(const Geometry& from, const Cluster& cluster, const std::function<bool(uint32_t)>& is_wanted) {
  std::array<int16_t, kClusterVertices> places;
  places.fill(-1);
  Cluster* own = nullptr;
  for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count; ++index) {
    if (!is_wanted(index)) continue;
    if (own == nullptr) own = &new_cluster();
    ClusterPrimitive primitive = from.primitives[index];
    for (uint8_t& corner : primitive.corners) {
      if (places[corner] < 0) {
        places[corner] = static_cast<int16_t>(own->vertex_count++);
        geometry_.vertices.push_back(from.vertices[cluster.first_vertex + corner]);
        if (with_attributes_) geometry_.attributes.push_back(from.attributes[cluster.first_vertex + corner]);
      }
      corner = static_cast<uint8_t>(places[corner]);
    }
    add_primitive(primitive, from.node_of(index));
  }
}

Geometry ClusterWriter::finish(const Normalisation& normalisation) && {
  if (!geometry_.nodes.empty() && geometry_.nodes.front() == kNoIndex) release(geometry_.nodes);
  geometry_.allocate(with_attributes_);
  for (size_t i = 0; i < geometry_.clusters.size(); ++i) geometry_.summarise(i);
  geometry_.fit_bounds();
  geometry_.normalisation = normalisation;
  return std::move(geometry_);
}

}  // namespace durer
