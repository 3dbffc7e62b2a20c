// A scene prepared for ray tracing, as a two-level BVH. Every query respects the cutaway and alpha-tested holes.
#pragma once

#include <map>

#include "renderer/core/sampling.h"
#include "renderer/trace/surfaces.h"

namespace durer {

/// How glass affects a shadow ray, which cannot refract.
enum class Glass { Blocks, Passes };

class RayScene {
 public:
  /// Each emissive triangle takes 16 bytes in the sampling table.
  static constexpr uint64_t kMaxEmitters = 50'000'000;

  /// Shares the meshes' BVHs with `earlier`, so that hiding, cutting or moving builds only the upper level. Throws
  /// LimitExceeded.
  RayScene(Surfaces surfaces, ThreadPool& pool, Progress& progress, const RayScene* earlier = nullptr);

  [[nodiscard]] const Surfaces& surfaces() const { return surfaces_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  /// Returns the bottom-level BVH of one of surfaces().meshes().
  [[nodiscard]] const Bvh& bvh_of(size_t mesh) const { return *instances_[mesh].bvh; }

  [[nodiscard]] Hit nearest(const TraceRay& ray) const;
  [[nodiscard]] Hit nearest_not_culled(const TraceRay& ray, Culling culling) const;
  /// Finds the nearest hit, ignoring glass and any surface that is more than half transparent.
  [[nodiscard]] Hit nearest_opaque(const TraceRay& ray) const;
  /// Returns the surface point on the side that the ray hits.
  [[nodiscard]] SurfacePoint point_of(const Hit& hit, const TraceRay& ray, float footprint) const;
  /// The fraction of light that travels the whole ray.
  [[nodiscard]] vec3 transmittance(const TraceRay& ray, Glass glass) const;

  /// Returns the emissive triangles, which are weighted by their area times the largest channel of their emission.
  [[nodiscard]] std::span<const TriangleId> emitters() const { return emitters_; }
  [[nodiscard]] const Distribution& emitter_weights() const { return emitter_weights_; }

 private:
  struct Instance {
    std::shared_ptr<const Bvh> bvh;
    /// The transform from shading space to the space of `bvh`.
    dmat4 to_local{1};
    /// The section plane in the space of `bvh`.
    std::optional<dvec4> plane;
    TriangleId first = 0;
    bool hides_any = false;
    /// True if rays need no transform or clipping to enter this instance.
    bool is_plain = false;
  };
  /// A mesh, and which of its submeshes may let a ray through.
  using BvhKey = std::pair<const Geometry*, std::vector<bool>>;
  template <bool kAny, class Test>
  class Query;

  void build_lower_level(ThreadPool& pool, Progress& progress, const RayScene* earlier);
  void list_emitters();
  /// stops(hit) is asked about hits on surfaces that may let a ray through or, with `tests_all`, on any.
  template <bool kAny, class Test>
  Hit find(const TraceRay& ray, const Test& stops, bool tests_all = false) const;

  Surfaces surfaces_;
  std::map<BvhKey, std::shared_ptr<const Bvh>> bvhs_;
  std::vector<Instance> instances_;
  BoxBvh upper_level_;
  Box bounds_;
  std::vector<TriangleId> emitters_;
  Distribution emitter_weights_;
};

}  // namespace durer
