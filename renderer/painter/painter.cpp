#include "renderer/painter/painter.h"

#include "renderer/core/text.h"

namespace durer {
namespace {

/// A primitive of the scene.
struct Source {
  const DrawCall* call;
  const Part* part;
  const ClusterPrimitive* primitive;
  uint32_t material;
};

/// Appends primitives to a model in the order given, each with vertices of its own.
class OrderedModel {
 public:
  /// Each corner is given by the weights of the source's corners.
  void add(const Source& source, std::array<dvec3, 3> corners) {
    const dmat3 linear_part(source.call->to_shading);
    if (source.part->primitive == Primitive::Triangle && glm::determinant(linear_part) < 0)
      std::swap(corners[1], corners[2]);
    Cluster& cluster = cluster_for(source);
    const auto first = static_cast<uint8_t>(cluster.vertex_count);
    primitives_.push_back(
        {cluster.first_vertex, {first, static_cast<uint8_t>(first + 1), static_cast<uint8_t>(first + 2)}, kAllEdges});
    for (const dvec3& weights : corners) add_vertex(source, weights);
    cluster.vertex_count += 3;
    ++cluster.primitive_count;
    ++set_.parts.back().primitive_count;
  }

  ClusterSet finish() && {
    set_.allocate(true);
    std::copy(vertices_.begin(), vertices_.end(), set_.vertices.begin());
    std::copy(paints_.begin(), paints_.end(), set_.paints.begin());
    std::copy(primitives_.begin(), primitives_.end(), set_.primitives.begin());
    for (size_t i = 0; i < set_.clusters.size(); ++i) set_.fit_box(i);
    return std::move(set_);
  }

 private:
  Cluster& cluster_for(const Source& source) {
    const auto next_primitive = static_cast<uint32_t>(primitives_.size());
    const bool new_part = source.part != last_part_ || source.material != set_.parts.back().material;
    if (new_part) {
      Part& part = set_.parts.emplace_back(*(last_part_ = source.part));
      part.material = source.material;
      part.first_primitive = next_primitive;
      part.primitive_count = 0;
    }
    if (new_part || set_.clusters.back().vertex_count + 3U > kClusterVertices) {
      set_.clusters.push_back({static_cast<uint32_t>(vertices_.size()), next_primitive, 0, 0,
                               static_cast<uint32_t>(set_.parts.size() - 1)});
    }
    return set_.clusters.back();
  }

  void add_vertex(const Source& source, const dvec3& weights) {
    const ClusterSet& from = source.call->model->geometry;
    dvec3 position(0);
    dvec3 normal(0);
    vec2 uv(0);
    vec3 colour(0);
    for (int k = 0; k < 3; ++k) {
      const uint32_t vertex = source.primitive->vertex(k);
      const auto weight = static_cast<float>(weights[k]);
      position += dvec3(from.vertices[vertex].position) * weights[k];
      normal += dvec3(unpack_normal(from.vertices[vertex].normal)) * weights[k];
      if (source.part->has_uvs) uv += from.paints[vertex].uv * weight;
      if (source.part->has_colours) colour += srgb_to_linear(vec3(unpack_rgba(from.paints[vertex].colour))) * weight;
    }
    // The normal keeps its length, so that the pieces of a triangle interpolate it as the whole did.
    const dvec3 turned = normalize_or(normal * glm::inverse(dmat3(source.call->to_shading)), dvec3(0)) *
                         std::min(glm::length(normal), 1.0);
    vertices_.push_back({transform_point(source.call->to_shading, position), pack_normal(turned)});
    paints_.push_back({uv, pack_rgba(linear_to_srgb(colour)), 0});
  }

  ClusterSet set_;
  const Part* last_part_ = nullptr;
  std::vector<Vertex> vertices_;
  std::vector<VertexPaint> paints_;
  std::vector<ClusterPrimitive> primitives_;
};

Polygon polygon_of(const Source& source, uint32_t index, bool cull_back_faces) {
  std::array<dvec4, 3> clip{};
  for (int k = 0; k < 3; ++k)
    clip[k] =
        source.call->to_clip * dvec4(source.call->model->geometry.vertices[source.primitive->vertex(k)].position, 1);
  const auto without_depth = [&](int k) { return dvec3(clip[k].x, clip[k].y, clip[k].w); };
  const double facing = glm::determinant(dmat3(without_depth(0), without_depth(1), without_depth(2))) *
                        glm::determinant(dmat3(source.call->to_shading));
  return cull_back_faces && facing < 0 ? Polygon{} : polygon_in_view(clip, index);
}

/// From inside a scene the near plane is very close, and all depths crowd toward 0, where tolerances would swallow
/// them.
void spread_depths(std::vector<Polygon>& polygons) {
  double nearest = 0;
  for (const Polygon& polygon : polygons) nearest = std::max(nearest, polygon.box.high.z);
  if (nearest <= 0) return;
  for (Polygon& polygon : polygons) {
    for (PolygonCorner& corner : polygon.corners) corner.position.z /= nearest;
    polygon.box.low.z /= nearest;
    polygon.box.high.z /= nearest;
    polygon.plane.z *= nearest;
    polygon.plane /= glm::length(dvec3(polygon.plane));
  }
}

}  // namespace

Model in_painting_order(std::span<const DrawCall> calls, bool cull_back_faces, const std::atomic<bool>* interrupt) {
  ModelFacts facts;
  for (const DrawCall& call : calls) facts += call.model->facts;
  if (const uint64_t count = facts.triangles + facts.lines + facts.points; count > kMostPainterTriangles) {
    throw PainterDeclines("the painter's algorithm declines a scene of " + with_thousands(count) +
                          " triangles, lines and points; its limit is " + with_thousands(kMostPainterTriangles));
  }
  Model model;
  std::vector<Source> sources;
  std::vector<Polygon> polygons;
  for (const DrawCall& call : calls) {
    const ClusterSet& set = call.model->geometry;
    for (const Part& part : set.parts) {
      for (const ClusterPrimitive& primitive : std::span(&set.primitives[part.first_primitive], part.primitive_count)) {
        sources.push_back({&call, &part, &primitive, static_cast<uint32_t>(model.materials.size() + part.material)});
        if (part.primitive != Primitive::Triangle) continue;
        Polygon polygon = polygon_of(sources.back(), static_cast<uint32_t>(sources.size() - 1), cull_back_faces);
        if (!polygon.corners.empty()) polygons.push_back(std::move(polygon));
      }
    }
    model.materials.insert(model.materials.end(), call.shown_materials().begin(), call.shown_materials().end());
  }
  spread_depths(polygons);

  OrderedModel ordered;
  for (const Polygon& polygon : sort_for_painting(std::move(polygons), kMostPainterSplits, interrupt)) {
    const auto weights = [&](size_t i) {
      return polygon.corners[i].weights / glm::dot(polygon.corners[i].weights, dvec3(1));
    };
    for (size_t i = 2; i < polygon.corners.size(); ++i)
      ordered.add(sources[polygon.source], {weights(0), weights(i - 1), weights(i)});
  }
  for (const Source& source : sources) {
    if (source.part->primitive != Primitive::Triangle)
      ordered.add(source, {dvec3(1, 0, 0), dvec3(0, 1, 0), dvec3(0, 0, 1)});
  }
  model.geometry = std::move(ordered).finish();
  return model;
}

}  // namespace durer
