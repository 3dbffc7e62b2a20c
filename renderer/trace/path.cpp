#include "renderer/trace/path.h"

#include "renderer/trace/subsurface.h"

namespace durer {
namespace {

/// After a rough bounce only a texture's broad colours matter, and its small levels stay in the cache.
constexpr float kRoughSpread = 0.05F;
constexpr int kBouncesBeforeRoulette = 2;
constexpr int kMostClearLayers = 64;

}  // namespace

Path::Path(const RayScene& scene, const TraceRay& first, float width, float spread)
    : ray(first), bounced_at(first.origin), scene_(&scene), width_(width), spread_(spread) {
  arrive();
}

Path Path::from_matt(const RayScene& scene, const TraceRay& first, float density) {
  Path path(scene, first, 0, kRoughSpread);
  path.bounces = 1;
  path.density = density;
  path.is_sharp = false;
  return path;
}

void Path::arrive() {
  hit = scene_->nearest(ray);
  if (!hit) return;
  width_ += spread_ * hit.distance;
  point = scene_->point_of(hit, ray, width_);
  bsdf = Bsdf(point, -ray.direction);
}

bool Path::scatter(Sampler& sampler) {
  Bounce bounce = bsdf.sample(sampler.pair());
  if (bounce.kind == Scattering::Straight && ++layers_passed_ > kMostClearLayers) return false;
  const float strength = brightest(throughput * bounce.weight);
  if (strength <= 0) return false;
  if (bounces >= kBouncesBeforeRoulette && strength < 1) {
    if (sampler.plain() >= strength) return false;
    bounce.weight /= strength;
  }
  follow(bounce);
  return true;
}

void Path::follow(const Bounce& bounce) {
  throughput *= bounce.weight;
  if (bounce.kind != Scattering::Straight) {
    ++bounces;
    density = bounce.density;
    bounced_at = point.position;
  }
  if (bounce.kind == Scattering::Rough) {
    is_sharp = false;
    spread_ = std::max(spread_, kRoughSpread / std::max(1.0F, std::sqrt(density)));
  }
  ray = point.ray_toward(bounce.direction, ray.reach);
  arrive();
}

void Path::go_under_surface(Sampler& sampler) {
  const float chance = bsdf.matt_chance();
  if (!point.material->translucency || chance == 0) return;
  if (sampler.pair().x >= chance) {
    throughput /= 1 - chance;
    return bsdf.remove_matt();
  }
  throughput *= walk_under_surface(*scene_, point, bsdf.matt_colour(), sampler) / chance;
  bsdf = Bsdf::matt(point, vec3(1));
}

}  // namespace durer
