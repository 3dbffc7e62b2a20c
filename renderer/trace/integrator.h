// The integrators. Each estimates the radiance along one camera ray.
#pragma once

#include "renderer/core/cancel_flag.h"
#include "renderer/trace/light_sampler.h"

namespace durer {

/// The denoiser's features for one sample. They describe the first surface on the path that is neither a mirror nor
/// glass.
struct DenoiserFeatures {
  vec3 albedo{0};
  vec3 normal{0};
  vec3 position{0};
  bool is_set = false;

  /// Updates the features. Call this at each vertex of the path, with the light that is emitted there.
  void note(const Path& path, const vec3& met) {
    if (is_set) return;
    albedo = path.throughput * (met + (path.hit ? path.bsdf.rough_colour() : vec3(0)));
    normal = path.hit ? path.bsdf.normal() : -path.ray.direction;
    position = path.hit ? path.point.position : path.ray.origin + path.ray.direction;
    is_set = path.hit && (!path.is_sharp || !path.bsdf.is_mostly_specular());
  }
};

struct TraceSetup {
  const RayScene& scene;
  std::vector<Light> lamps;  ///< The lights are in shading space.
  Sky sky;
  int bounces = 0;
  ivec2 size{0};
};

class Integrator {
 public:
  virtual ~Integrator() = default;

  /// Is called before each pass. It may return early once `interrupt` is set.
  virtual void begin_pass(int /*index*/, ThreadPool& /*pool*/, const CancelFlag* /*interrupt*/) {}
  /// Estimates the radiance of one path. Many threads call this at once.
  virtual vec3 radiance(Path& path, Sampler& sampler, DenoiserFeatures& features) const = 0;
};

std::unique_ptr<Integrator> make_ray_tracer(const TraceSetup& setup);
std::unique_ptr<Integrator> make_path_tracer(const TraceSetup& setup);
std::unique_ptr<Integrator> make_photon_mapper(const TraceSetup& setup);

}  // namespace durer
