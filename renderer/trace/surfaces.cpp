#include "renderer/trace/surfaces.h"

#include <algorithm>

#include "renderer/scene/camera.h"

namespace durer {

Surfaces::Surfaces(std::shared_ptr<const Scene> scene, Cutaway cutaway)
    : scene_(std::move(scene)), cutaway_(std::move(cutaway)) {
  const Normalisation space(scene_->bounds());
  radius_ = static_cast<float>(scene_radius(scene_->bounds()) / space.scale);
  const dmat4 world_to_shading = glm::inverse(space.restoring_matrix());
  const ShownMeshes shown(*scene_, cutaway_);
  if (shown.plane()) section_ = *shown.plane() * space.restoring_matrix();
  shown.for_each([&](const ShownMesh& mesh) { add(mesh, world_to_shading * mesh.to_world); });
}

void Surfaces::add(const ShownMesh& mesh, const dmat4& to_shading) {
  const TriangleId first = count();
  for (const Submesh& submesh : mesh.geometry->submeshes) {
    if (submesh.primitive != Primitive::Triangle) continue;
    spans_.push_back({count(), submesh.primitive_count, static_cast<uint32_t>(placed_.size()), &submesh,
                      &mesh.materials[submesh.material]});
  }
  if (count() == first) return;
  const double determinant = glm::determinant(dmat3(to_shading));
  const double scale = std::cbrt(std::abs(determinant));
  placed_.push_back({mesh, first, static_cast<uint32_t>(count() - first), to_shading, to_shading,
                     normal_matrix(dmat3(to_shading)), mat4(to_shading) != mat4(1), determinant < 0,
                     static_cast<float>(scale / mesh.geometry->normalisation.scale)});
}

bool Surfaces::is_hidden(TriangleId triangle) const {
  const Span& span = span_of(triangle);
  const Placed& placed = placed_[span.mesh];
  const GeometryFilter& filter = placed.shown.filter;
  return filter.hides_material(span.submesh->material) ||
         filter.hides_node(placed.shown.geometry->node_of(triangle - placed.first));
}

bool Surfaces::is_cut_away(TriangleId triangle, const vec2& weights) const {
  const Placed& placed = placed_[span_of(triangle).mesh];
  const ShownMesh& mesh = placed.shown;
  return mesh.filter.plane &&
         mesh.filter.height_of(mix_corners(mesh.geometry->corners_of(triangle - placed.first), weights)) > 0;
}

const Surfaces::Span& Surfaces::span_of(TriangleId triangle) const {
  size_t index = 0;
  for (size_t count = spans_.size(); count > 1; count -= count / 2)
    index += spans_[index + count / 2].first <= triangle ? count / 2 : 0;
  return spans_[index];
}

std::array<vec3, 3> Surfaces::corners(const Span& span, const ClusterPrimitive& primitive) const {
  const Placed& placed = placed_[span.mesh];
  return of_each_corner(primitive, [&](uint32_t vertex) {
    const vec3& stored = placed.shown.geometry->vertices[vertex].position;
    return placed.moved ? vec3(placed.to_shading * vec4(stored, 1)) : stored;
  });
}

std::array<vec3, 3> Surfaces::corners(TriangleId triangle) const {
  const Span& span = span_of(triangle);
  return corners(span, primitive_of(span, triangle));
}

float Surfaces::area(TriangleId triangle) const {
  const auto [a, b, c] = corners(triangle);
  return static_cast<float>(glm::length(dvec3(glm::cross(b - a, c - a))) / 2);
}

SurfacePoint Surfaces::shape_at(const Span& span, TriangleId triangle, const vec2& weights) const {
  const Placed& placed = placed_[span.mesh];
  const ClusterPrimitive& primitive = primitive_of(span, triangle);
  const std::array<vec3, 3> at = corners(span, primitive);
  SurfacePoint point{.position = mix_corners(at, weights), .triangle = triangle, .material = span.material};
  point.face_normal = unit_or(glm::cross(at[1] - at[0], at[2] - at[0]), vec3(0, 1, 0));
  if (placed.mirrored) point.face_normal = -point.face_normal;
  const vec3 smooth = mix_corners(
      of_each_corner(primitive,
                     [&](uint32_t vertex) { return unpack_normal(placed.shown.geometry->vertices[vertex].normal); }),
      weights);
  point.normal = unit_or(placed.moved ? placed.normal_to_shading * smooth : smooth, point.face_normal);
  if (glm::dot(point.normal, point.face_normal) < 0) point.normal = -point.normal;
  // The offset is a few tens of ULPs of the triangle's coordinates.
  point.clearance =
      0x1p-19F * (brightest(glm::max(glm::abs(at[0]), glm::max(glm::abs(at[1]), glm::abs(at[2])))) + 0.1F);
  return point;
}

SurfacePoint Surfaces::shape_at(TriangleId triangle, const vec2& weights) const {
  return shape_at(span_of(triangle), triangle, weights);
}

float Surfaces::asset_scale_of(TriangleId triangle) const {
  const Placed& placed = placed_[span_of(triangle).mesh];
  const double node_scale =
      placed.shown.to_asset != nullptr ? std::cbrt(std::abs(glm::determinant(dmat3(*placed.shown.to_asset)))) : 1;
  return node_scale > 0 ? static_cast<float>(placed.file_scale / node_scale) : 1;
}

}  // namespace durer
