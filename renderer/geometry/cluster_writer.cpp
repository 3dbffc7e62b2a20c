#include "renderer/geometry/cluster_writer.h"
#include "renderer/material/texel.h"

namespace durer {

WholeVertex vertex_at(const Geometry& geometry, const ClusterPrimitive& primitive, const dvec3& weights) {
  dvec3 position(0);
  dvec3 normal(0);
  dvec2 uv(0);
  dvec4 colour(0);
  WholeVertex whole;
  for (int k = 0; k < 3; ++k) {
    const uint32_t vertex = primitive.vertex(k);
    position += dvec3(geometry.vertices[vertex].position) * weights[k];
    normal += dvec3(unpack_normal(geometry.vertices[vertex].normal)) * weights[k];
    for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
      if (!geometry.extras[plane].empty())
        whole.extras[plane] += geometry.extras[plane][vertex] * static_cast<float>(weights[k]);
    }
    if (geometry.attributes.empty()) continue;
    uv += dvec2(geometry.attributes[vertex].uv) * weights[k];
    const Rgba own = geometry.attributes[vertex].colour;
    colour += dvec4(linear_of(own), unpack_rgba(own).a) * weights[k];
  }
  const PackedNormal is_generated = geometry.vertices[primitive.vertex(0)].normal & kGeneratedNormal;
  whole.vertex = {position, pack_normal(glm::clamp(normal, -1.0, 1.0)) | is_generated};
  if (!geometry.attributes.empty())
    whole.attributes = {uv, pack_rgba(linear_to_srgb(vec3(colour)), static_cast<float>(colour.a)), 0};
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

void ClusterWriter::add_vertex(const WholeVertex& whole) {
  for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
    if (plane == kTangentPlane ? !submesh_.has_tangents : plane > plane_of_uv_set(submesh_.further_uv_sets)) continue;
    geometry_.extras[plane].resize(geometry_.vertices.size(), vec4(0));
    geometry_.extras[plane].push_back(whole.extras[plane]);
  }
  geometry_.vertices.push_back(whole.vertex);
  if (with_attributes_) geometry_.attributes.push_back(whole.attributes);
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
    add_vertex(corners[k]);
  }
  add_primitive(primitive, node);
}

void ClusterWriter::add_line(const vec3& from, const vec3& to, uint32_t node) {
  const bool has_room = submesh_is_listed_ && geometry_.clusters.back().primitive_count < kClusterPrimitives;
  Cluster& cluster = has_room ? geometry_.clusters.back() : new_cluster();
  const auto corner_at = [&](const vec3& position) {
    for (uint16_t i = cluster.vertex_count; i-- > 0;) {
      if (geometry_.vertices[cluster.first_vertex + i].position == position) return static_cast<uint8_t>(i);
    }
    add_vertex({{position, 0}});
    return static_cast<uint8_t>(cluster.vertex_count++);
  };
  const uint8_t first = corner_at(from);
  const uint8_t second = corner_at(to);
  add_primitive({.corners = {first, second, second}, .edges = kAllEdges}, node);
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
        const uint32_t vertex = cluster.first_vertex + corner;
        WholeVertex whole{from.vertices[vertex], from.attributes.empty() ? kNoAttributes : from.attributes[vertex]};
        for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
          if (!from.extras[plane].empty()) whole.extras[plane] = from.extras[plane][vertex];
        }
        add_vertex(whole);
      }
      corner = static_cast<uint8_t>(places[corner]);
    }
    add_primitive(primitive, from.node_of(index));
  }
}

Geometry ClusterWriter::finish(const Normalisation& normalisation) && {
  if (!geometry_.nodes.empty() && geometry_.nodes.front() == kNoIndex) release(geometry_.nodes);
  for (Buffer<vec4>& plane : geometry_.extras) plane.resize(plane.empty() ? 0 : geometry_.vertices.size(), vec4(0));
  geometry_.allocate(with_attributes_, geometry_.extras);
  for (size_t i = 0; i < geometry_.clusters.size(); ++i) geometry_.summarise(i);
  geometry_.fit_bounds();
  geometry_.normalisation = normalisation;
  geometry_.check_invariants();
  return std::move(geometry_);
}

}  // namespace durer
