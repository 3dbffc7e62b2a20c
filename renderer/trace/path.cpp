#include "renderer/trace/path.h"

#include "renderer/trace/subsurface.h"

namespace durer {
namespace {

/// After a rough bounce only a texture's broad colours matter, and its small levels stay in the cache.
constexpr float kRoughSpread = 0.05F;
constexpr int kBouncesBeforeRoulette = 2;
constexpr int kMaxClearLayers = 64;

}  // namespace

Path::Path(const RayScene& scene, const TraceRay& first, float width, float spread, Culling culling)
    : ray(first), bounced_at(first.origin), scene_(&scene), width_(width), spread_(spread), culling_(culling) {
  arrive();
}

Path Path::from_diffuse(const RayScene& scene, const TraceRay& first, float density) {
  Path path(scene, first, 0, kRoughSpread);
  path.bounces = 1;
  path.density = density;
  path.is_sharp = false;
  return path;
}

void Path::arrive() {
  hit = scene_->nearest(ray);
  if (!hit) return;
  point = scene_->point_of(hit, ray, width_ + spread_ * hit.distance);
  if (bounces == 0 && !point.is_front && culls_back_faces(culling_, *point.material)) {
    hit = scene_->nearest_not_culled(ray, culling_);
    if (!hit) return;
    point = scene_->point_of(hit, ray, width_ + spread_ * hit.distance);
  }
  width_ += spread_ * hit.distance;
  if (stops_per_unit_ != vec3(0)) throughput *= glm::exp2(stops_per_unit_ * hit.distance);
  bsdf = Bsdf(point, -ray.direction);
}

bool Path::scatter(Sampler& sampler) {
  Bounce bounce = bsdf.sample(sampler.pair());
  if (bounce.kind == Scattering::Straight && ++layers_passed_ > kMaxClearLayers) return false;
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
    is_sharp = has_refracted = false;
    spread_ = std::max(spread_, kRoughSpread / std::max(1.0F, std::sqrt(density)));
  }
  has_refracted |= bounce.kind == Scattering::Specular && glm::dot(bounce.direction, point.face_normal) < 0;
  if (const PbrMaterial* pbr = point.material->pbr.get(); pbr != nullptr && pbr->volume &&
                                                          bounce.kind == Scattering::Specular &&
                                                          glm::dot(bounce.direction, point.face_normal) < 0)
    stops_per_unit_ =
        point.is_front ? pbr->volume->stops_per_unit() / scene_->surfaces().asset_scale_of(point.triangle) : vec3(0);
  ray = point.ray_toward(bounce.direction, ray.reach);
  arrive();
}

void Path::go_under_surface(Sampler& sampler) {
  const float chance = bsdf.diffuse_probability();
  if (!point.material->translucency || chance == 0) return;
  if (sampler.pair().x >= chance) {
    throughput /= 1 - chance;
    return bsdf.remove_diffuse();
  }
  throughput *= walk_under_surface(*scene_, point, bsdf.diffuse_colour(), sampler) / chance;
  bsdf = Bsdf::diffuse(point, vec3(1));
}

}  // namespace durer
