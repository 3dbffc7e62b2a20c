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
        openings_(setup.scene.bounds()) {}

  void begin_pass(int index, ThreadPool& /*pool*/, const std::atomic<bool>* /*interrupt*/) override {
    if (mean_sky_ > 0) openings_.begin_pass(index);
  }

  vec3 radiance(Path& path, Sampler& sampler, Guide& guide) const override {
    vec3 sum(0);
    do {
      const vec3 met = met_by(path);
      sum += path.throughput * met;
      guide.note(path, met);
      if (!path.hit || path.bounces > bounces_) break;
      path.go_under_surface(sampler);
      sum += path.throughput * direct(path, sampler);
      if (path.bsdf.is_rough() && openings_.is_enclosed(path.point.position)) {
        const auto [direction, density] = openings_.aim(path.point.position, sampler.pair());
        sum += path.throughput * lights_.from_sky(path.point, path.bsdf, direction, density);
      }
    } while (path.scatter(sampler));
    return sum;
  }

 private:
  /// Where no light was ever found, Russian roulette saves most of the rays that look for it.
  vec3 direct(const Path& path, Sampler& sampler) const {
    constexpr float kChanceInShade = 0.125F;
    const float chance = openings_.is_shaded(path.point.position) ? kChanceInShade : 1;
    if (chance < 1 && sampler.plain() >= chance) return vec3(0);
    const vec3 light = lights_.direct(path.point, path.bsdf, sampler);
    if (openings_.is_learning() && light != vec3(0)) openings_.note_lit(path.point.position);
    return light / chance;
  }

  /// Weights the sky's light against the guided rays with MIS, and trains the guide.
  [[nodiscard]] vec3 met_by(const Path& path) const {
    const vec3 light = lights_.met_by(path);
    if (!(path.density > 0)) return light;
    if (openings_.is_learning()) {
      openings_.note_bounce(path.bounced_at, path.ray.direction,
                            path.hit ? std::nullopt : std::optional(brightest(light) / mean_sky_));
    }
    return path.hit ? light : light * mis_weight(path.density, openings_.density(path.bounced_at, path.ray.direction));
  }

  LightSampler lights_;
  int bounces_;
  float mean_sky_;
  /// Paths update it atomically. The data that they read changes only between passes.
  mutable Openings openings_;
};

}  // namespace

std::unique_ptr<Integrator> make_path_tracer(const TraceSetup& setup) { return std::make_unique<PathTracer>(setup); }

}  // namespace durer
