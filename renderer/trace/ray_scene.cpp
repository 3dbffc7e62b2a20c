#include "renderer/trace/ray_scene.h"

namespace durer {
namespace {

Bvh bvh_of(const Surfaces& surfaces, ThreadPool& pool, Progress& progress) {
  const auto triangle = [&](uint32_t index) {
    const Material& material = *surfaces.span_of(index).material;
    return BvhTriangle{surfaces.corners(index), material.opacity < 1 || material.opacity_map || material.is_glass()};
  };
  return {surfaces.count(), triangle, pool, progress};
}

template <class Test>
class FilterOf final : public HitFilter {
 public:
  explicit FilterOf(Test test) : test_(test) {}
  bool stops(const Hit& hit) override { return test_(hit); }

 private:
  Test test_;
};

}  // namespace

RayScene::RayScene(std::shared_ptr<const Scene> scene, ThreadPool& pool, Progress& progress)
    : surfaces_(std::move(scene)), bvh_(bvh_of(surfaces_, pool, progress)) {
  for (const Surfaces::Span& span : surfaces_.spans()) {
    const float brightness = brightest(span.material->emission);
    for (uint32_t triangle = span.first; brightness > 0 && triangle < span.first + span.count; ++triangle) {
      emitters_.push_back(triangle);
      emitter_weights_.add(double{surfaces_.area(triangle)} * brightness);
    }
  }
}

Hit RayScene::nearest(const TraceRay& ray) const {
  FilterOf holes([&](const Hit& hit) { return surfaces_.opacity_at(hit.triangle, hit.weights) > 0; });
  return bvh_.nearest(ray, &holes);
}

Hit RayScene::nearest_opaque(const TraceRay& ray) const {
  FilterOf clear([&](const Hit& hit) {
    return !surfaces_.span_of(hit.triangle).material->is_glass() &&
           surfaces_.opacity_at(hit.triangle, hit.weights) > 0.5F;
  });
  return bvh_.nearest(ray, &clear);
}

SurfacePoint RayScene::point_of(const Hit& hit, const TraceRay& ray, float footprint) const {
  SurfacePoint point = surfaces_.point_at(hit.triangle, hit.weights, footprint);
  if (glm::dot(point.face_normal, ray.direction) > 0) point.turn_over();
  return point;
}

vec3 RayScene::transmittance(const TraceRay& ray, Glass glass) const {
  vec3 share(1);
  FilterOf dimming([&](const Hit& hit) {
    const Material& material = *surfaces_.span_of(hit.triangle).material;
    const float opacity = surfaces_.opacity_at(hit.triangle, hit.weights);
    if (!material.is_glass()) {
      share *= 1 - opacity;
    } else if (opacity > 0) {
      if (glass == Glass::Blocks) return true;
      // Less about what a curved surface reflects.
      share *= glm::sqrt(material.transmission) * material.glass_share() * 0.9F;
    }
    return brightest(share) <= 0;
  });
  return bvh_.is_blocked(ray, &dimming) ? vec3(0) : share;
}

}  // namespace durer
