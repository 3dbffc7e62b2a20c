#include "renderer/trace/subsurface.h"

namespace durer {
namespace {

/// Returns the single-scattering albedo that gives the multiple-scattering albedo `colour`, by inverting van de Hulst's
/// relation.
vec3 albedo_of_step(const vec3& colour) {
  const vec3 s = 4.09712F + 4.20863F * colour - glm::sqrt(9.59217F + colour * (41.6808F + 17.7126F * colour));
  return glm::clamp(1.0F - s * s, 0.0F, 1.0F);
}

}  // namespace

vec3 walk_under_surface(const RayScene& scene, SurfacePoint& point, const vec3& colour, Sampler& sampler) {
  constexpr int kMaxSteps = 48;
  constexpr float kUsualStep = 0.03F;
  const Surfaces& surfaces = scene.surfaces();
  const float stated = point.material->translucency.value_or(0);
  const float mean_step = stated > 0 ? stated * surfaces.scale_of(point.triangle) : kUsualStep * surfaces.radius();
  const vec3 albedo = albedo_of_step(colour);
  TraceRay ray = point.ray_toward(above(-point.face_normal, cosine_direction(-point.normal, sampler.pair())));
  vec3 weight(1);
  for (int step = 0; step <= kMaxSteps; ++step) {
    // The first ray is unbounded, to distinguish a solid from a sheet. The last ray ends a long walk by going straight
    // out.
    const float length = step == kMaxSteps ? kInfinity : -mean_step * std::log(1 - sampler.plain());
    ray.reach = step == 0 ? kInfinity : length;
    const Hit hit = scene.nearest(ray);
    const bool is_exit = hit && surfaces.span_of(hit.triangle).material->translucency;
    if (step == 0 && !hit) {
      if (sampler.plain() < 0.5F) point.turn_over();
      return colour;
    }
    if (hit && hit.distance < length) {
      if (!is_exit) break;
      point = scene.point_of(hit, ray, mean_step);
      point.turn_over();
      return weight;
    }
    weight *= albedo;
    if (step == kMaxSteps || brightest(weight) < 1e-3F) break;
    ray = {ray.origin + ray.direction * length, uniform_direction({sampler.plain(), sampler.plain()})};
  }
  // The walk hit another object or left through a hole, so it exits where it entered.
  return weight * colour;
}

}  // namespace durer
