// Samples the light sources for every integrator: punctual lights, emissive surfaces and the sky.
#pragma once

#include "renderer/environment/sky.h"
#include "renderer/trace/path.h"

namespace durer {

struct Ball {
  vec3 centre{0};
  float radius = 0;
};

struct EmittedPhoton {
  TraceRay ray;
  /// The photon's power if it were the only one, which is the whole flux toward the target.
  vec3 power{0};
  /// True for a point light without falloff. The power must then be scaled by the square of the distance travelled.
  bool grows = false;
};

class LightSampler {
 public:
  /// The lights are in shading space. `glass` says how glass affects their shadow rays. It should block the shadow rays
  /// of emitters and the sky if refracted paths can reach those.
  LightSampler(const RayScene& scene, std::vector<Light> lamps, Sky sky, Glass glass,
               Glass glass_for_areas = Glass::Blocks);

  [[nodiscard]] const Sky& sky() const { return sky_; }

  /// Next event estimation: returns the light that the rough lobes reflect from one sample each of the lights, the
  /// emitters and the sky. It has MIS weights, to be added to what met_by() returns after a bounce.
  [[nodiscard]] vec3 direct(const SurfacePoint& point, const Bsdf& bsdf, Sampler& sampler) const;
  /// Returns a sample of the part of the sky that direct() leaves to BSDF sampling, in a direction that the caller drew
  /// with `density`. The caller must apply the MIS weight to the bounce.
  [[nodiscard]] vec3 from_sky(const SurfacePoint& point, const Bsdf& bsdf, const vec3& direction, float density) const;
  /// Returns the direct light from the centre of every light and one sample of the emitters, without MIS.
  [[nodiscard]] vec3 direct_and_hard(const SurfacePoint& point, const Bsdf& bsdf, Sampler& sampler) const;
  /// Returns the emitted light that a path's last ray hits, not yet scaled by its throughput.
  [[nodiscard]] vec3 met_by(const Path& path) const;
  /// Returns the emitted light for a rough bounce of the given density, whose ray ended at `end`, or in the sky if that
  /// is null.
  [[nodiscard]] vec3 met_by(const vec3& start, const vec3& direction, float density, const SurfacePoint* end) const;

  /// Samples a photon from any source, among those that travel toward `target`.
  [[nodiscard]] EmittedPhoton emit(const Ball& target, Sampler& sampler) const;

 private:
  struct Arrival {
    vec3 direction{0};
    float distance = kInfinity;
    vec3 light{0};      ///< The radiance divided by the density.
    float density = 0;  ///< This is 0 if BSDF sampling could not hit the source.
  };

  [[nodiscard]] Arrival from_lamp(const Light& lamp, const vec3& position, const std::optional<vec2>& u) const;
  [[nodiscard]] Arrival from_emitters(const vec3& position, const vec2& u) const;
  [[nodiscard]] SurfacePoint point_on_emitters(vec2 u) const;
  [[nodiscard]] float density_on_emitter(const SurfacePoint& point) const;
  [[nodiscard]] vec3 reflected(const SurfacePoint& point, const Bsdf& bsdf, const Arrival& arrival, Glass glass) const;
  [[nodiscard]] vec3 from_one_lamp(const SurfacePoint& point, const Bsdf& bsdf, vec2 u) const;
  [[nodiscard]] bool has_emitters() const { return scene_.emitter_weights().total() > 0; }

  const RayScene& scene_;
  std::vector<Light> lamps_;
  Sky sky_;
  Glass glass_;
  Glass glass_for_areas_;
};

}  // namespace durer
