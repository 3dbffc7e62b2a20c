#include "renderer/scene/cluster_writer.h"
#include "renderer/scene/texel.h"

namespace durer {

WholeVertex vertex_at(const ClusterSet& set, const ClusterPrimitive& primitive, const dvec3& weights) {
  dvec3 position(0);
  dvec3 normal(0);
  dvec2 uv(0);
  dvec3 colour(0);
  for (int k = 0; k < 3; ++k) {
    const uint32_t vertex = primitive.vertex(k);
    position += dvec3(set.vertices[vertex].position) * weights[k];
    normal += dvec3(unpack_normal(set.vertices[vertex].normal)) * weights[k];
    if (set.paints.empty()) continue;
    uv += dvec2(set.paints[vertex].uv) * weights[k];
    colour += dvec3(linear_of(set.paints[vertex].colour)) * weights[k];
  }
  WholeVertex whole{{position, pack_normal(glm::clamp(normal, -1.0, 1.0))}};
  if (!set.paints.empty()) whole.paint = {uv, pack_rgba(linear_to_srgb(vec3(colour))), 0};
  return whole;
}

void ClusterWriter::begin_part(const Part& like) {
  part_ = like;
  part_.first_primitive = static_cast<uint32_t>(set_.primitives.size());
  part_.primitive_count = 0;
  part_is_listed_ = false;
}

Cluster& ClusterWriter::new_cluster() {
  if (!part_is_listed_) set_.parts.push_back(part_);
  part_is_listed_ = true;
  return set_.clusters.emplace_back(Cluster{static_cast<uint32_t>(set_.vertices.size()),
                                            static_cast<uint32_t>(set_.primitives.size()), 0, 0,
                                            static_cast<uint32_t>(set_.parts.size() - 1)});
}

void ClusterWriter::add_primitive(ClusterPrimitive primitive, uint32_t object) {
  primitive.first_vertex = set_.clusters.back().first_vertex;
  set_.primitives.push_back(primitive);
  set_.objects.push_back(object);
  ++set_.clusters.back().primitive_count;
  ++set_.parts.back().primitive_count;
}

void ClusterWriter::add(const std::array<WholeVertex, 3>& corners, EdgeFlags edges, uint32_t object) {
  const bool has_room = part_is_listed_ && set_.clusters.back().vertex_count + 3U <= kClusterVertices &&
                        set_.clusters.back().primitive_count < kClusterPrimitives;
  Cluster& cluster = has_room ? set_.clusters.back() : new_cluster();
  ClusterPrimitive primitive{.edges = edges};
  for (size_t k = 0; k < 3; ++k) {
    primitive.corners[k] = static_cast<uint8_t>(cluster.vertex_count++);
    set_.vertices.push_back(corners[k].vertex);
    if (with_paints_) set_.paints.push_back(corners[k].paint);
  }
  add_primitive(primitive, object);
}

void ClusterWriter::copy(const ClusterSet& from, const Cluster& cluster,
                         const std::function<bool(uint32_t)>& is_wanted) {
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
        set_.vertices.push_back(from.vertices[cluster.first_vertex + corner]);
        if (with_paints_) set_.paints.push_back(from.paints[cluster.first_vertex + corner]);
      }
      corner = static_cast<uint8_t>(places[corner]);
    }
    add_primitive(primitive, from.object_of(index));
  }
}

ClusterSet ClusterWriter::finish() && {
  set_.allocate(with_paints_);
  for (size_t i = 0; i < set_.clusters.size(); ++i) set_.fit_box(i);
  return std::move(set_);
}

}  // namespace durer
