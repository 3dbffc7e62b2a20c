// A scene made ready for rays. Cut-outs have their holes in every query.
#pragma once

#include "renderer/trace/sampling.h"
#include "renderer/trace/surfaces.h"

namespace durer {

/// What glass does to a ray that may not bend.
enum class Glass { Blocks, Passes };

class RayScene {
 public:
  RayScene(std::shared_ptr<const Scene> scene, ThreadPool& pool, Progress& progress);

  [[nodiscard]] const Surfaces& surfaces() const { return surfaces_; }
  [[nodiscard]] const Box& bounds() const { return bvh_.bounds(); }

  [[nodiscard]] Hit nearest(const TraceRay& ray) const;
  /// Passes through glass, and whatever else is more clear than not.
  [[nodiscard]] Hit nearest_opaque(const TraceRay& ray) const;
  /// The side that the ray meets.
  [[nodiscard]] SurfacePoint point_of(const Hit& hit, const TraceRay& ray, float footprint) const;
  /// The share of light that travels the whole ray.
  [[nodiscard]] vec3 transmittance(const TraceRay& ray, Glass glass) const;

  /// The glowing triangles, weighted by their area times their material's brightest emission.
  [[nodiscard]] std::span<const uint32_t> emitters() const { return emitters_; }
  [[nodiscard]] const Distribution& emitter_weights() const { return emitter_weights_; }

 private:
  Surfaces surfaces_;
  Bvh bvh_;
  std::vector<uint32_t> emitters_;
  Distribution emitter_weights_;
};

}  // namespace durer
