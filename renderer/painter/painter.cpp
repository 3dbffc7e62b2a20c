#include "renderer/painter/painter.h"

#include <deque>
#include <map>

#include "renderer/core/text.h"
#include "renderer/geometry/cluster_writer.h"
#include "renderer/scene/cutaway.h"
#include "renderer/section/trim.h"

namespace durer {
namespace {

/// A primitive of the scene.
struct Source {
  const DrawCall* call;
  const Geometry* geometry;
  const Submesh* submesh;
  const ClusterPrimitive* primitive;
  uint32_t material;
};

/// Appends pieces of the scene's primitives in the order given, in shading space.
class OrderedGeometry {
 public:
  /// Each corner is given as barycentrics in the source triangle.
  void add(const Source& source, std::array<dvec3, 3> corners) {
    const dmat4& to_shading = source.call->to_shading;
    if (source.submesh->primitive == Primitive::Triangle && glm::determinant(dmat3(to_shading)) < 0)
      std::swap(corners[1], corners[2]);
    if (source.submesh != last_.submesh || source.material != last_.material) {
      Submesh submesh = *source.submesh;
      submesh.material = source.material;
      writer_.begin_submesh(submesh);
    }
    last_ = source;
    std::array<WholeVertex, 3> placed;
    for (size_t k = 0; k < 3; ++k) {
      placed[k] = vertex_at(*source.geometry, *source.primitive, corners[k]);
      const dvec3 normal = unpack_normal(placed[k].vertex.normal);
      const dvec3 turned =
          normalize_or(normal * glm::inverse(dmat3(to_shading)), dvec3(0)) * std::min(glm::length(normal), 1.0);
      placed[k].vertex = {transform_point(to_shading, placed[k].vertex.position),
                          pack_normal(turned) | (placed[k].vertex.normal & kGeneratedNormal)};
      placed[k].extras[kTangentPlane] = transformed_tangent(dmat3(to_shading), placed[k].extras[kTangentPlane]);
    }
    writer_.add(placed, kAllEdges, kNoIndex);
  }

  Geometry finish() && { return std::move(writer_).finish(); }

 private:
  ClusterWriter writer_{true};
  Source last_{};
};

Polygon polygon_of(const Source& source, uint32_t index, const RasterJob& job) {
  const dmat4 to_clip = job.to_clip * source.call->to_shading;
  std::array<dvec4, 3> clip{};
  for (int k = 0; k < 3; ++k)
    clip[k] = to_clip * dvec4(source.geometry->vertices[source.primitive->vertex(k)].position, 1);
  const auto without_depth = [&](int k) { return dvec3(clip[k].x, clip[k].y, clip[k].w); };
  const double facing = glm::determinant(dmat3(without_depth(0), without_depth(1), without_depth(2))) *
                        glm::determinant(dmat3(source.call->to_shading));
  const bool culls = culls_back_faces(job.culling, source.call->materials[source.submesh->material]);
  return culls && facing < 0 ? Polygon{} : polygon_in_view(clip, index);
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

void check_size(std::span<const DrawCall> calls) {
  uint64_t count = 0;
  for (const DrawCall& call : calls) count += count_shown(*call.geometry, call.filter);
  if (count <= kMaxPainterTriangles) return;
  throw PainterLimitExceeded("the painter's algorithm cannot sort a scene of " + with_thousands(count) +
                             " triangles, lines and points; its limit is " + with_thousands(kMaxPainterTriangles));
}

}  // namespace

Painting in_painting_order(const RasterJob& job) {
  check_size(job.calls);
  Painting painting;
  std::map<const Material*, uint32_t> material_numbers;
  std::deque<Geometry> filtered;
  std::vector<Source> sources;
  std::vector<Polygon> polygons;
  for (const DrawCall& call : job.calls) {
    const Geometry& geometry =
        call.filter.is_empty() ? *call.geometry
                               : filtered.emplace_back(trimmed(*call.geometry, call.filter, std::nullopt, Progress()));
    for (const Submesh& submesh : geometry.submeshes) {
      const Material& material = call.materials[submesh.material];
      const auto [number, is_new] =
          material_numbers.try_emplace(&material, static_cast<uint32_t>(painting.materials.size()));
      if (is_new) painting.materials.push_back(material);
      for (const ClusterPrimitive& primitive :
           std::span(&geometry.primitives[submesh.first_primitive], submesh.primitive_count)) {
        sources.push_back({&call, &geometry, &submesh, &primitive, number->second});
        if (submesh.primitive != Primitive::Triangle) continue;
        Polygon polygon = polygon_of(sources.back(), static_cast<uint32_t>(sources.size() - 1), job);
        if (!polygon.corners.empty()) polygons.push_back(std::move(polygon));
      }
    }
  }
  spread_depths(polygons);

  OrderedGeometry ordered;
  for (const Polygon& polygon : sort_for_painting(std::move(polygons), kMaxPainterSplits, job.interrupt)) {
    const auto weights = [&](size_t i) {
      return polygon.corners[i].weights / glm::dot(polygon.corners[i].weights, dvec3(1));
    };
    for (size_t i = 2; i < polygon.corners.size(); ++i)
      ordered.add(sources[polygon.source], {weights(0), weights(i - 1), weights(i)});
  }
  for (const Source& source : sources) {
    if (source.submesh->primitive != Primitive::Triangle)
      ordered.add(source, {dvec3(1, 0, 0), dvec3(0, 1, 0), dvec3(0, 0, 1)});
  }
  painting.geometry = std::move(ordered).finish();
  return painting;
}

}  // namespace durer
