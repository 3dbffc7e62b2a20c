// Whitted, "An Improved Illumination Model for Shaded Display", 1980: shadow, mirror and refracted rays. The sky is an
// ambient term, which nothing shadows.
#include "renderer/trace/integrator.h"

namespace durer {
namespace {

class RayTracer final : public Integrator {
 public:
  explicit RayTracer(const TraceSetup& setup)
      : lights_(setup.scene, setup.lamps, setup.sky, Glass::Passes),
        ambient_(setup.sky.ambient_term()),
        bounces_(setup.bounces) {}

  vec3 radiance(Path& path, Sampler& sampler, DenoiserFeatures& /*features*/) const override {
    return follow(path, sampler, 0);
  }

 private:
  vec3 follow(const Path& path, Sampler& sampler, int depth) const {
    constexpr float kFaintest = 0.004F;
    constexpr int kDeepest = 100;
    vec3 light = lights_.met_by(path);
    if (!path.hit) return path.throughput * light;
    light += path.bsdf.under_open_sky(lights_.sky(), ambient_) * path.point.occlusion;
    light += lights_.direct_and_hard(path.point, path.bsdf, sampler);
    light *= path.throughput;
    for (const Bounce& bounce : path.bsdf.specular_bounces()) {
      const bool is_allowed = depth < kDeepest && (path.bounces < bounces_ || bounce.kind == Scattering::Straight);
      if (!is_allowed || brightest(path.throughput * bounce.weight) < kFaintest) continue;
      Path branch = path;
      branch.follow(bounce);
      light += follow(branch, sampler, depth + 1);
    }
    return light;
  }

  LightSampler lights_;
  AmbientTerm ambient_;
  int bounces_;
};

}  // namespace

std::unique_ptr<Integrator> make_ray_tracer(const TraceSetup& setup) { return std::make_unique<RayTracer>(setup); }

}  // namespace durer
