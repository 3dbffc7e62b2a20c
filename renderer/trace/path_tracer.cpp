// Kajiya, "The Rendering Equation", 1986, with multiple importance sampling (Veach and Guibas, 1995).
#include "renderer/trace/integrator.h"
#include "renderer/trace/path_guide.h"

namespace durer {
namespace {

class PathTracer final : public Integrator {
 public:
  explicit PathTracer(const TraceSetup& setup)
      : lights_(setup.scene, setup.lamps, setup.sky, Glass::Passes),
        bounces_(setup.bounces),
        mean_sky_(brightest(setup.sky.mean_radiance())),
        path_guide_(setup.scene.bounds()) {}

  void begin_pass(int index, ThreadPool& /*pool*/, const CancelFlag* /*interrupt*/) override {
    if (mean_sky_ > 0) path_guide_.begin_pass(index);
  }

  vec3 radiance(Path& path, Sampler& sampler, DenoiserFeatures& features) const override {
    vec3 sum(0);
    do {
      const vec3 met = met_by(path);
      sum += path.throughput * met;
      features.note(path, met);
      if (!path.hit || path.bounces > bounces_) break;
      path.go_under_surface(sampler);
      sum += path.throughput * direct(path, sampler);
      if (path.bsdf.is_rough() && path_guide_.is_enclosed(path.point.position)) {
        const auto [direction, density] = path_guide_.aim(path.point.position, sampler.pair());
        sum += path.throughput * lights_.from_sky(path.point, path.bsdf, direction, density);
      }
    } while (path.scatter(sampler));
    return sum;
  }

 private:
  /// Where no light was ever found, Russian roulette saves most of the rays that look for it.
  vec3 direct(const Path& path, Sampler& sampler) const {
    constexpr float kChanceInShade = 0.125F;
    const float chance = path_guide_.is_shaded(path.point.position) ? kChanceInShade : 1;
    if (chance < 1 && sampler.plain() >= chance) return vec3(0);
    const vec3 light = lights_.direct(path.point, path.bsdf, sampler);
    if (path_guide_.is_learning() && light != vec3(0)) path_guide_.note_lit(path.point.position);
    return light / chance;
  }

  /// Weights the sky's light against the guided rays with MIS, and trains the guide.
  [[nodiscard]] vec3 met_by(const Path& path) const {
    const vec3 light = lights_.met_by(path);
    if (!(path.density > 0)) return light;
    if (path_guide_.is_learning()) {
      path_guide_.note_bounce(path.bounced_at, path.ray.direction,
                              path.hit ? std::nullopt : std::optional(brightest(light) / mean_sky_));
    }
    return path.hit ? light
                    : light * mis_weight(path.density, path_guide_.density(path.bounced_at, path.ray.direction));
  }

  LightSampler lights_;
  int bounces_;
  float mean_sky_;
  /// Paths update it atomically. The data that they read changes only between passes.
  mutable PathGuide path_guide_;
};

}  // namespace

std::unique_ptr<Integrator> make_path_tracer(const TraceSetup& setup) { return std::make_unique<PathTracer>(setup); }

}  // namespace durer
