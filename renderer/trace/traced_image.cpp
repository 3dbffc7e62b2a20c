#include "renderer/trace/traced_image.h"

namespace durer {
namespace {

class EyeRays {
 public:
  EyeRays(const TraceView& view, const RayScene& scene) : view_(view), scene_(scene), forward_(view.camera.forward()) {
    const double pixel =
        (view.window ? view.window->w - view.window->z : 2 * view.camera.half_height_at(1)) / view.size.y;
    const dvec4 window = view.window.value_or(dvec4(0));
    middle_ = (view.camera.right() * (window.x + window.y) + view.camera.up() * (window.z + window.w)) / 2.0;
    per_x_ = view.camera.right() * pixel;
    per_y_ = -view.camera.up() * pixel;
    blur_ = static_cast<float>(pixel) * view.texture_blur;
  }

  [[nodiscard]] Path through(const dvec2& place) const {
    const Camera& camera = view_.camera;
    const dvec3 offset = middle_ + per_x_ * (place.x - view_.size.x / 2.0) + per_y_ * (place.y - view_.size.y / 2.0);
    const dvec3 origin = camera.orthographic ? camera.position + offset : camera.position;
    const dvec3 direction = camera.orthographic ? forward_ : glm::normalize(forward_ + offset);
    // The distance to a far-away scene is skipped in double precision.
    const double skipped = std::max(-glm::dot(origin, direction) - 1.01 * scene_.surfaces().radius(), 0.0);
    const float width = camera.orthographic ? blur_ : blur_ * static_cast<float>(skipped);
    return {scene_, {origin + direction * skipped, direction}, width, camera.orthographic ? 0 : blur_, view_.culling};
  }

 private:
  const TraceView& view_;
  const RayScene& scene_;
  dvec3 forward_;
  dvec3 middle_;
  dvec3 per_x_;
  dvec3 per_y_;
  float blur_;
};

/// Returns the fraction of the background that is visible through the transparent surfaces along a camera path.
float uncovered_fraction(Path path) {
  constexpr int kMaxLayers = 64;
  for (int layer = 0; path.hit; ++layer) {
    const Bounce straight = path.bsdf.specular_bounces().back();
    if (straight.weight.x == 0 || layer == kMaxLayers) return 0;
    path.follow(straight);
  }
  return path.throughput.x;
}

}  // namespace

void TracedImage::start(const TraceView& view) {
  view_ = view;
  sums_.resize(view.size);
  passes_ = 0;
}

void TracedImage::add_pass(const RayScene& scene, Integrator& integrator, const CancelFlag* interrupt) {
  constexpr int kTileSide = 16;
  integrator.begin_pass(passes_, pool_, interrupt);
  const EyeRays rays(view_, scene);
  const auto sample = [&](int x, int y) {
    SampleSums& sums = sums_.at(x, y);
    if (passes_ == 0) sums = {};
    Sampler sampler(static_cast<uint64_t>(y) << 32 | static_cast<uint32_t>(x), static_cast<uint32_t>(passes_));
    Path path = rays.through(dvec2(x, y) + dvec2(sampler.pair()));
    if (!path.hit) return;
    const bool is_solid = path.bsdf.specular_bounces().back().weight.x == 0;
    const float coverage = is_solid ? 1 : 1 - uncovered_fraction(path);
    DenoiserFeatures features;
    const vec3 light = integrator.radiance(path, sampler, features);
    const float brightness = light.r + light.g + light.b;
    if (!(brightness < 1e18F)) return;  // One NaN sample would ruin its pixel permanently.
    sums.light += light;
    sums.coverage += coverage;
    sums.brightness_squared += brightness * brightness;
    sums.albedo += features.albedo;
    sums.normal += features.normal * coverage;
    sums.position += features.position * coverage;
  };
  const ivec2 tiles = (view_.size + kTileSide - 1) / kTileSide;
  pool_.for_each(static_cast<size_t>(tiles.x) * tiles.y, [&](size_t tile, int /*worker*/) {
    if (is_cancelled(interrupt)) return;
    const ivec2 first = ivec2(tile % tiles.x, tile / tiles.x) * kTileSide;
    const ivec2 end = glm::min(first + kTileSide, view_.size);
    for (int y = first.y; y < end.y; ++y) {
      for (int x = first.x; x < end.x; ++x) sample(x, y);
    }
  });
  ++passes_;
}

void TracedImage::resolve(bool denoise, LinearImage& image, const CancelFlag* interrupt) {
  for (Plane<float>& plane : image) plane.resize(view_.size);
  for_each_row(pool_, view_.size.y, [&](int y) {
    for (int x = 0; x < view_.size.x; ++x) {
      const vec4 mean = vec4(sums_.at(x, y).light, sums_.at(x, y).coverage) / static_cast<float>(passes_);
      for (int c = 0; c < 4; ++c) image[c].at(x, y) = mean[c];
    }
  });
  if (denoise) denoiser_.smooth(sums_, passes_, image, interrupt);
}

}  // namespace durer
