// A scene's triangles under one numbering, in shading space, for the methods that visit them in any order.
#pragma once

#include "renderer/scene/scene.h"
#include "renderer/trace/bvh.h"

namespace durer {

/// A point of a triangle, seen from one side. Both normals are unit vectors on that side.
struct SurfacePoint {
  vec3 position;
  vec3 face_normal;
  vec3 normal;
  bool is_front = true;
  uint32_t triangle = kNoIndex;
  /// A ray must start this far off the surface to clear the rounding of its position.
  float clearance = 0;

  const Material* material = nullptr;
  /// The material's values here, with its maps and the vertex colours applied.
  vec3 base{0};
  vec3 specular{0};
  vec3 emission{0};
  float opacity = 1;

  void turn_over() {
    face_normal = -face_normal;
    normal = -normal;
    is_front = !is_front;
  }
  /// Starts just off the surface, on the side that it leaves by.
  [[nodiscard]] TraceRay ray_toward(const vec3& direction, float reach = kEndless) const {
    return {position + face_normal * std::copysign(clearance, glm::dot(direction, face_normal)), direction, reach,
            triangle};
  }
};

/// Triangles are numbered instance by instance, each in the order of its primitives, which start with the triangles.
class Surfaces {
 public:
  /// The triangles of one part of one instance.
  struct Span {
    uint32_t first = 0;
    uint32_t count = 0;
    uint32_t instance = 0;
    const Part* part = nullptr;
    const Material* material = nullptr;
  };

  explicit Surfaces(std::shared_ptr<const Scene> scene);

  [[nodiscard]] const Scene& scene() const { return *scene_; }
  [[nodiscard]] uint32_t count() const { return spans_.empty() ? 0 : spans_.back().first + spans_.back().count; }
  [[nodiscard]] std::span<const Span> spans() const { return spans_; }
  [[nodiscard]] const Span& span_of(uint32_t triangle) const;
  [[nodiscard]] const ClusterSet& set_of(const Span& span) const { return *placed_[span.instance].set; }
  [[nodiscard]] const ClusterPrimitive& primitive_of(const Span& span, uint32_t triangle) const {
    return set_of(span).primitives[span.part->first_primitive + triangle - span.first];
  }
  /// Half the diagonal of the scene's box.
  [[nodiscard]] float radius() const { return radius_; }
  /// From a length in a model's own file to shading space.
  [[nodiscard]] float scale_of(uint32_t triangle) const { return placed_[span_of(triangle).instance].file_scale; }

  [[nodiscard]] std::array<vec3, 3> corners(uint32_t triangle) const;
  [[nodiscard]] float area(uint32_t triangle) const;
  /// The front side, with no maps read.
  [[nodiscard]] SurfacePoint shape_at(uint32_t triangle, const vec2& weights) const;
  /// The front side. Maps are averaged over about `footprint`, a length in shading space.
  [[nodiscard]] SurfacePoint point_at(uint32_t triangle, const vec2& weights, float footprint) const;
  /// The same as point_at() gives, for less work.
  [[nodiscard]] float opacity_at(uint32_t triangle, const vec2& weights) const;

 private:
  struct Placed {
    const ClusterSet* set;
    mat4 to_shading;
    mat3 normal_to_shading;
    bool moved;
    bool mirrored;
    float file_scale;
  };

  [[nodiscard]] std::array<vec3, 3> corners(const Span& span, const ClusterPrimitive& primitive) const;
  [[nodiscard]] SurfacePoint shape_at(const Span& span, uint32_t triangle, const vec2& weights) const;

  std::shared_ptr<const Scene> scene_;
  std::vector<Placed> placed_;
  std::vector<Span> spans_;
  float radius_ = 1;
};

/// The value at `weights`, which are those of corners 1 and 2.
template <class T>
T mix_corners(const std::array<T, 3>& corners, const vec2& weights) {
  return corners[0] + (corners[1] - corners[0]) * weights.x + (corners[2] - corners[0]) * weights.y;
}

}  // namespace durer
