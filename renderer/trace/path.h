// A random walk between surfaces, for a camera ray, a photon or a sample of a bake.
#pragma once

#include "renderer/trace/bsdf.h"
#include "renderer/trace/ray_scene.h"

namespace durer {

class Path {
 public:
  /// Traces to the first surface. The ray cone is `width` wide, and grows by `spread` for each unit of length. Until
  /// its first bounce, it passes through the faces that `culling` removes.
  Path(const RayScene& scene, const TraceRay& first, float width, float spread, Culling culling = Culling::None);
  /// Starts a path with a ray that left a diffuse surface.
  static Path from_diffuse(const RayScene& scene, const TraceRay& first, float density);

  /// Takes a random bounce to the next surface. Returns false if the path ends instead, absorbed or by Russian
  /// roulette.
  bool scatter(Sampler& sampler);
  void follow(const Bounce& bounce);
  /// On a translucent material, may carry the path under the surface to where it comes out again.
  void go_under_surface(Sampler& sampler);

  TraceRay ray;
  /// If there is no hit, the path has left the scene, and `point` and `bsdf` are not valid.
  Hit hit;
  SurfacePoint point{};
  Bsdf bsdf;
  vec3 throughput{1};
  int bounces = 0;
  /// The density of the last bounce, or 0 if it was specular, and its position.
  float density = 0;
  vec3 bounced_at{0};
  /// True if every bounce so far has been specular.
  bool is_sharp = true;
  /// True if the path has passed through glass since its last rough bounce.
  bool has_refracted = false;

 private:
  void arrive();

  const RayScene* scene_;
  float width_;
  float spread_;
  Culling culling_;
  int layers_passed_ = 0;
  /// Inside a volume, the base-2 logarithm of the transmittance over one unit of length.
  vec3 stops_per_unit_{0};
};

}  // namespace durer
