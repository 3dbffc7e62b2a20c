// A scene made ready for rays, as a BVH for each mesh under one over their copies. Every query leaves out what the
// cutaway does, and the holes of cut-outs.
#pragma once

#include <map>

#include "renderer/core/sampling.h"
#include "renderer/trace/surfaces.h"

namespace durer {

/// What glass does to a ray that may not bend.
enum class Glass { Blocks, Passes };

class RayScene {
 public:
  /// Each takes 16 bytes in the table that light is sampled from.
  static constexpr uint64_t kMostEmitters = 50'000'000;

  /// Shares the meshes' BVHs with `earlier`, so that hiding, cutting or moving builds only the upper level. Throws
  /// Declined.
  RayScene(Surfaces surfaces, ThreadPool& pool, Progress& progress, const RayScene* earlier = nullptr);

  [[nodiscard]] const Surfaces& surfaces() const { return surfaces_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  /// The lower level of each of surfaces().meshes().
  [[nodiscard]] const Bvh& bvh_of(size_t mesh) const { return *instances_[mesh].bvh; }

  [[nodiscard]] Hit nearest(const TraceRay& ray) const;
  [[nodiscard]] Hit nearest_not_culled(const TraceRay& ray, Culling culling) const;
  /// Passes through glass, and whatever else is more clear than not.
  [[nodiscard]] Hit nearest_opaque(const TraceRay& ray) const;
  /// The side that the ray meets.
  [[nodiscard]] SurfacePoint point_of(const Hit& hit, const TraceRay& ray, float footprint) const;
  /// The share of light that travels the whole ray.
  [[nodiscard]] vec3 transmittance(const TraceRay& ray, Glass glass) const;

  /// The glowing triangles, weighted by their area times their material's brightest emission.
  [[nodiscard]] std::span<const TriangleId> emitters() const { return emitters_; }
  [[nodiscard]] const Distribution& emitter_weights() const { return emitter_weights_; }

 private:
  struct Instance {
    std::shared_ptr<const Bvh> bvh;
    /// From shading space to that of `bvh`.
    dmat4 to_local{1};
    /// In that space.
    std::optional<dvec4> plane;
    TriangleId first = 0;
    bool hides_any = false;
    /// Whether rays can go in as they are.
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
