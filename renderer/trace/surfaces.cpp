#include "renderer/trace/surfaces.h"

#include <algorithm>

#include "renderer/material/texel.h"
#include "renderer/scene/camera.h"

namespace durer {
namespace {

template <class Read>
auto of_each_corner(const ClusterPrimitive& primitive, const Read& read) {
  return std::array{read(primitive.vertex(0)), read(primitive.vertex(1)), read(primitive.vertex(2))};
}

/// Scaled up first, so that the square of a tiny triangle's area does not vanish.
vec3 unit_or(const vec3& v, const vec3& fallback) {
  const vec3 large = v * 0x1p24F;
  const float square = glm::dot(large, large);
  return square > 1e-36F && square < 1e36F ? large / std::sqrt(square) : normalize_or(v, fallback);
}

float opacity_of(const Material& material, const vec2& uv) {
  if (!material.opacity_map) return material.opacity;
  const float mapped = read_map(material.opacity_map, uv, 0)[material.opacity_channel];
  return material.opacity * (material.opacity_map_coverage == Coverage::CutOut ? std::round(mapped) : mapped);
}

vec3 tilted(const vec3& normal, const std::array<vec3, 3>& at, const std::array<vec2, 3>& uv, const vec2& tilt,
            float height) {
  const vec2 a = uv[1] - uv[0];
  const vec2 b = uv[2] - uv[0];
  const float sign = std::copysign(1.0F, a.x * b.y - b.x * a.y);
  const auto in_surface = [&](const vec3& v) { return unit_or(v - normal * glm::dot(v, normal), vec3(0)) * sign; };
  const vec3 along_u = in_surface((at[1] - at[0]) * b.y - (at[2] - at[0]) * a.y);
  const vec3 along_v = in_surface((at[2] - at[0]) * a.x - (at[1] - at[0]) * b.x);
  return unit_or(along_u * tilt.x + along_v * tilt.y + normal * height, normal);
}

}  // namespace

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
  // Some tens of steps of a float as large as the triangle's coordinates.
  point.clearance =
      0x1p-19F * (brightest(glm::max(glm::abs(at[0]), glm::max(glm::abs(at[1]), glm::abs(at[2])))) + 0.1F);
  return point;
}

SurfacePoint Surfaces::shape_at(TriangleId triangle, const vec2& weights) const {
  return shape_at(span_of(triangle), triangle, weights);
}

SurfacePoint Surfaces::point_at(TriangleId triangle, const vec2& weights, float footprint) const {
  const Span& span = span_of(triangle);
  const Material& material = *span.material;
  SurfacePoint point = shape_at(span, triangle, weights);
  point.base = material.diffuse;
  point.specular = material.specular;
  point.emission = material.emission;
  point.opacity = material.opacity;
  const ClusterPrimitive& primitive = primitive_of(span, triangle);
  const Buffer<VertexAttributes>& attributes = geometry_of(span).attributes;
  if (span.submesh->has_colours) {
    point.base *=
        mix_corners(of_each_corner(primitive, [&](uint32_t v) { return linear_of(attributes[v].colour); }), weights);
  }
  if (!span.submesh->has_uvs || !material.has_maps()) return point;

  const std::array<vec3, 3> at = corners(span, primitive);
  const std::array<vec2, 3> uvs = of_each_corner(primitive, [&](uint32_t vertex) { return attributes[vertex].uv; });
  const vec2 uv = mix_corners(uvs, weights);
  const float uv_area = std::abs(glm::determinant(glm::mat2(uvs[1] - uvs[0], uvs[2] - uvs[0])));
  const float covered = footprint * footprint * uv_area / glm::length(glm::cross(at[1] - at[0], at[2] - at[0]));
  const auto apply = [&](const TextureMap& map, vec3& colour) {
    if (map) colour *= linear_of(vec3(read_map(map, uv, covered)));
  };
  apply(material.diffuse_map, point.base);
  apply(material.specular_map, point.specular);
  apply(material.emission_map, point.emission);
  point.opacity = opacity_of(material, uv);
  if (material.normal_map) {
    const vec3 texel = vec3(read_map(material.normal_map, uv, covered)) * 2.0F - 256 / 255.0F;
    const vec2 tilt = vec2(texel) * glm::sign(material.normal_map.scale) * material.bump_strength;
    point.normal = tilted(point.normal, at, uvs, tilt, std::max(texel.z, 0.05F));
  }
  return point;
}

float Surfaces::opacity_at(TriangleId triangle, const vec2& weights) const {
  const Span& span = span_of(triangle);
  if (!span.submesh->has_uvs) return span.material->opacity;
  const auto uv_of = [&](uint32_t vertex) { return geometry_of(span).attributes[vertex].uv; };
  return opacity_of(*span.material, mix_corners(of_each_corner(primitive_of(span, triangle), uv_of), weights));
}

}  // namespace durer
