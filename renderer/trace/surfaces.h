// A scene's triangles under one numbering, in shading space, for the methods that visit them in any order.
#pragma once

#include "renderer/scene/cutaway.h"
#include "renderer/trace/bvh.h"

namespace durer {

/// A point of a triangle, seen from one side. Both normals are unit vectors on that side.
struct SurfacePoint {
  vec3 position;
  vec3 face_normal;
  vec3 normal;
  bool is_front = true;
  TriangleId triangle = kNoTriangle;
  /// A ray must start this far off the surface to clear the rounding of its position.
  float clearance = 0;

  const Material* material = nullptr;
  /// The material's values here, with its maps and the vertex colours applied.
  vec3 base{0};
  vec3 specular{0};
  vec3 emission{0};
  float opacity = 1;
  /// This is set if the material is physically based.
  std::optional<PbrPointOf<float, vec3>> pbr;
  float occlusion = 1;

  void turn_over() {
    face_normal = -face_normal;
    normal = -normal;
    is_front = !is_front;
    if (pbr) pbr->coat_normal = -pbr->coat_normal;
  }
  /// Returns a ray that starts just off the surface, on the side that it leaves.
  [[nodiscard]] TraceRay ray_toward(const vec3& direction, float reach = kInfinity) const {
    return {position + face_normal * std::copysign(clearance, glm::dot(direction, face_normal)), direction, reach,
            triangle};
  }
};

/// Triangles are numbered mesh by mesh, each in the order of its primitives, which start with the triangles. Those that
/// a cutaway leaves out of a mesh keep their numbers.
class Surfaces {
 public:
  /// One instance of a mesh.
  struct Placed {
    ShownMesh shown;
    TriangleId first = 0;
    uint32_t count = 0;
    dmat4 exact_to_shading{1};
    mat4 to_shading{1};
    mat3 normal_to_shading{1};
    bool moved = false;
    bool mirrored = false;
    float file_scale = 1;
  };

  /// The triangles of one submesh of one copy.
  struct Span {
    TriangleId first = 0;
    uint32_t count = 0;
    uint32_t mesh = 0;
    const Submesh* submesh = nullptr;
    const Material* material = nullptr;
  };

  explicit Surfaces(std::shared_ptr<const Scene> scene, Cutaway cutaway = {});

  [[nodiscard]] const Scene& scene() const { return *scene_; }
  [[nodiscard]] TriangleId count() const { return spans_.empty() ? 0 : spans_.back().first + spans_.back().count; }
  [[nodiscard]] std::span<const Placed> meshes() const { return placed_; }
  [[nodiscard]] std::span<const Span> spans() const { return spans_; }
  [[nodiscard]] const Span& span_of(TriangleId triangle) const;
  [[nodiscard]] const Geometry& geometry_of(const Span& span) const { return *placed_[span.mesh].shown.geometry; }
  [[nodiscard]] const ClusterPrimitive& primitive_of(const Span& span, TriangleId triangle) const {
    return geometry_of(span).primitives[span.submesh->first_primitive + triangle - span.first];
  }
  /// Returns half the diagonal of the scene's bounds.
  [[nodiscard]] float radius() const { return radius_; }
  /// Returns the factor from a length in the mesh's coordinates to shading space.
  [[nodiscard]] float scale_of(TriangleId triangle) const { return placed_[span_of(triangle).mesh].file_scale; }

  /// Returns the factor from a length in the asset's coordinates to shading space.
  [[nodiscard]] float asset_scale_of(TriangleId triangle) const;

  /// Returns the section plane in shading space, if there is one.
  [[nodiscard]] const std::optional<dvec4>& section() const { return section_; }
  /// Returns true if the triangle's node or material is hidden.
  [[nodiscard]] bool is_hidden(TriangleId triangle) const;
  /// Returns true if the section removes this point.
  [[nodiscard]] bool is_cut_away(TriangleId triangle, const vec2& weights) const;

  [[nodiscard]] std::array<vec3, 3> corners(TriangleId triangle) const;
  [[nodiscard]] float area(TriangleId triangle) const;
  /// Returns the geometry of a point on the front side, without sampling textures.
  [[nodiscard]] SurfacePoint shape_at(TriangleId triangle, const vec2& weights) const;
  /// Returns a point on the front side. Textures are filtered over about `footprint`, which is a length in shading
  /// space.
  [[nodiscard]] SurfacePoint point_at(TriangleId triangle, const vec2& weights, float footprint) const;
  /// Returns the opacity that point_at() would give, with less work.
  [[nodiscard]] float opacity_at(TriangleId triangle, const vec2& weights) const;

 private:
  class Site;

  void add(const ShownMesh& mesh, const dmat4& to_shading);
  [[nodiscard]] std::array<vec3, 3> corners(const Span& span, const ClusterPrimitive& primitive) const;
  [[nodiscard]] SurfacePoint shape_at(const Span& span, TriangleId triangle, const vec2& weights) const;

  std::shared_ptr<const Scene> scene_;
  Cutaway cutaway_;  ///< This keeps alive the data that the meshes point to.
  std::vector<Placed> placed_;
  std::vector<Span> spans_;
  std::optional<dvec4> section_;
  float radius_ = 1;
};

template <class Read>
auto of_each_corner(const ClusterPrimitive& primitive, const Read& read) {
  return std::array{read(primitive.vertex(0)), read(primitive.vertex(1)), read(primitive.vertex(2))};
}

/// Normalises a vector. It is scaled up first, so that the squared area of a tiny triangle does not underflow.
inline vec3 unit_or(const vec3& v, const vec3& fallback) {
  const vec3 large = v * 0x1p24F;
  const float square = glm::dot(large, large);
  return square > 1e-36F && square < 1e36F ? large / std::sqrt(square) : normalize_or(v, fallback);
}

/// Interpolates three values with the barycentrics of corners 1 and 2.
template <class T>
T mix_corners(const std::array<T, 3>& corners, const vec2& weights) {
  return corners[0] + (corners[1] - corners[0]) * weights.x + (corners[2] - corners[0]) * weights.y;
}

}  // namespace durer
