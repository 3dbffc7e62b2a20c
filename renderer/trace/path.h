// A walk from surface to surface, as a ray from the eye, a photon or a sample of a bake makes it.
#pragma once

#include "renderer/trace/bsdf.h"
#include "renderer/trace/ray_scene.h"

namespace durer {

class Path {
 public:
  /// Goes to the first surface. The ray is `width` wide, and grows by `spread` for each unit of its length. Until it
  /// first bounces, it passes through the faces that `culling` leaves out.
  Path(const RayScene& scene, const TraceRay& first, float width, float spread, Culling culling = Culling::None);
  /// The same, for a ray that left a matt surface.
  static Path from_matt(const RayScene& scene, const TraceRay& first, float density);

  /// Takes a random bounce to the next surface. Returns false if the path ends instead, absorbed or by Russian
  /// roulette.
  bool scatter(Sampler& sampler);
  void follow(const Bounce& bounce);
  /// On a translucent material, may carry the path under the surface to where it comes out again.
  void go_under_surface(Sampler& sampler);

  TraceRay ray;
  /// Without one the path has left the scene, and `point` and `bsdf` mean nothing.
  Hit hit;
  SurfacePoint point{};
  Bsdf bsdf;
  vec3 throughput{1};
  int bounces = 0;
  /// Of the last bounce: its density, or 0 if it was specular, and where it was.
  float density = 0;
  vec3 bounced_at{0};
  /// Whether every bounce so far has been specular.
  bool is_sharp = true;
  /// Whether it has gone through glass since its last rough bounce.
  bool has_refracted = false;

 private:
  void arrive();

  const RayScene* scene_;
  float width_;
  float spread_;
  Culling culling_;
  int layers_passed_ = 0;
  /// Inside a volume: the base-2 logarithm of what is left of light after a unit of length.
  vec3 stops_per_unit_{0};
};

}  // namespace durer
