// The one light sampler of every ray method: lamps, glowing surfaces and the sky.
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
  /// The whole flux toward the target, if this were the only photon.
  vec3 power{0};
  /// From a point lamp, which does not fade: the power is to be scaled by the square of the distance that it goes.
  bool grows = false;
};

class LightSampler {
 public:
  /// Lamps are in shading space. `glass` is what glass does to their light. It should stop that of emitters and the
  /// sky wherever paths can find those by bending.
  LightSampler(const RayScene& scene, std::vector<Light> lamps, Sky sky, Glass glass,
               Glass glass_for_areas = Glass::Blocks);

  [[nodiscard]] const Sky& sky() const { return sky_; }

  /// What the rough parts of a surface reflect from a sample each of the lamps, the emitters and the sky. It is
  /// weighted to be added to what met_by() gives after a bounce.
  [[nodiscard]] vec3 direct(const SurfacePoint& point, const Bsdf& bsdf, Sampler& sampler) const;
  /// Of the sky that direct() leaves to a bounce, a sample in a direction that the caller drew with `density`. The
  /// caller must weight the bounce against it.
  [[nodiscard]] vec3 from_sky(const SurfacePoint& point, const Bsdf& bsdf, const vec3& direction, float density) const;
  /// From the middle of every lamp, and a sample of the emitters, with nothing left for a bounce to find.
  [[nodiscard]] vec3 direct_and_hard(const SurfacePoint& point, const Bsdf& bsdf, Sampler& sampler) const;
  /// The light that a path's last ray runs into, not yet scaled by its throughput.
  [[nodiscard]] vec3 met_by(const Path& path) const;
  /// The same for a rough bounce of the given density, whose ray ended at `end` or, if that is null, in the sky.
  [[nodiscard]] vec3 met_by(const vec3& start, const vec3& direction, float density, const SurfacePoint* end) const;

  /// A photon from any source, of those that head for `target`.
  [[nodiscard]] EmittedPhoton emit(const Ball& target, Sampler& sampler) const;

 private:
  struct Arrival {
    vec3 direction{0};
    float distance = kEndless;
    vec3 light{0};      ///< radiance over density
    float density = 0;  ///< 0 where no bounce could find it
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
