// Kajiya, "The Rendering Equation", 1986, with multiple importance sampling (Veach and Guibas, 1995).
#include "renderer/trace/integrator.h"

namespace durer {
namespace {

class PathTracer final : public Integrator {
 public:
  explicit PathTracer(const TraceSetup& setup)
      : lights_(setup.scene, setup.lamps, setup.sky, Glass::Passes), bounces_(setup.bounces) {}

  vec3 radiance(Path& path, Sampler& sampler, Guide& guide) const override {
    vec3 sum(0);
    do {
      const vec3 met = lights_.met_by(path);
      sum += path.throughput * met;
      guide.note(path, met);
      if (!path.hit || path.bounces > bounces_) break;
      path.go_under_surface(sampler);
      sum += path.throughput * lights_.direct(path.point, path.bsdf, sampler);
    } while (path.scatter(sampler));
    return sum;
  }

 private:
  LightSampler lights_;
  int bounces_;
};

}  // namespace

std::unique_ptr<Integrator> make_path_tracer(const TraceSetup& setup) { return std::make_unique<PathTracer>(setup); }

}  // namespace durer
