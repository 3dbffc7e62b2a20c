#include "app/render/renderer.h"

#include <algorithm>

#include "app/render/light_rig.h"

namespace durer {

void Renderer::render(const Shot& shot, Image& picture) {
  const int passes = start(shot);
  for (int index = 0; index < passes; ++index) draw_pass(index, index + 1 == passes ? &picture : nullptr);
}

void Renderer::render(const Shot& shot, LinearImage& picture) {
  const int passes = start(shot);
  for (int index = 0; index < passes; ++index) expose(index, true);
  film_.develop(background(), picture);
}

int Renderer::start(const Shot& shot, const std::atomic<bool>* interrupt) {
  shot_ = shot;
  interrupt_ = interrupt;
  stats_ = {};
  shading_space_ = Normalisation(shot.scene->bounds());
  place_lights(shot.settings, shot.camera, world_lights_);
  set_uniforms();
  draw_list_.build(shot, world_lights_, interrupt);
  shadows_.update(shot, draw_list_.shadow_casters(), rasteriser_, uniforms_);
  if (shot.settings.mode == Mode::Depth) fit_depth_range();
  return shot.settings.quality.samples;
}

void Renderer::draw_pass(int index, Image* picture) {
  const bool is_toned = info_of(shot_.settings.mode).lit && shot_.settings.tone != Tone{};
  if (shot_.settings.quality.samples == 1 && !is_toned && !shot_.settings.transparent && !shades_contacts()) {
    picture->resize(shot_.size);
    return rasterise({.size = shot_.size, .colour = picture->view()});
  }
  expose(index, is_toned);
  if (picture != nullptr && !interrupted())
    film_.develop(background(), is_toned ? shot_.settings.tone : Tone{}, *picture);
}

void Renderer::set_uniforms() {
  const RenderSettings& settings = shot_.settings;
  uniforms_.eye = shading_space_.to_stored(shot_.camera.position);
  uniforms_.forward = shot_.camera.forward();
  uniforms_.up = settings.up;
  uniforms_.orthographic = shot_.camera.orthographic;
  uniforms_.lights = world_lights_;
  for (Light& light : uniforms_.lights) {
    if (light.kind == Light::Kind::Point) light.place = shading_space_.to_stored(light.place);
  }
  uniforms_.ambient = ambient_of(settings);
  uniforms_.highlight = info_of(settings.shading).highlight;
  const bool on_dark = settings.mode == Mode::Wireframe && !settings.transparent &&
                       settings.background.top.g + settings.background.bottom.g < 1;
  uniforms_.ink = vec3(on_dark ? 0.75F : 0.01F);
  uniforms_.textures = info_of(settings.mode).textures;
  // Half a level short of what the samples could afford, so that fine patterns do not shimmer.
  uniforms_.filter = {settings.quality.trilinear,
                      std::min(0.0F, 0.5F - std::log2(static_cast<float>(settings.quality.samples)) / 2)};
}

void Renderer::fit_depth_range() {
  depth_.resize(shot_.size);
  rasterise({.size = shot_.size, .depth = depth_.view()});
  if (interrupted()) return;
  // Positive floats order as their bits do. Less 1 and unsigned, the 0 of an empty pixel is never the least.
  uint32_t nearest = 0;
  uint32_t farthest = ~0U;
  for (int y = 0; y < shot_.size.y; ++y) {
    for (const float depth : std::span(depth_.row(y), shot_.size.x)) {
      nearest = std::max(nearest, glm::floatBitsToUint(depth));
      farthest = std::min(farthest, glm::floatBitsToUint(depth) - 1);
    }
  }
  const auto distance = [&](uint32_t bits) {
    return static_cast<float>(draw_list_.volume().distance_at(glm::uintBitsToFloat(bits)) / shading_space_.scale);
  };
  uniforms_.nearest = distance(nearest);
  // A wall seen square on has no range, and rounding must not be stretched into a pattern.
  uniforms_.farthest = std::max(distance(farthest + 1), uniforms_.nearest * 1.001F + 1e-4F);
}

void Renderer::expose(int index, bool keep_highlights) {
  if (index == 0) film_.start(shot_.size, keep_highlights);
  for (Plane<float>& plane : pass_) plane.resize(shot_.size);
  const int passes = shot_.settings.quality.samples;
  if (shades_contacts()) depth_.resize(shot_.size);
  rasterise({.size = shot_.size, .linear = &pass_, .depth = shades_contacts() ? depth_.view() : View<float>()},
            pass_jitter(index, passes));
  if (interrupted()) return;
  film_.add(pass_, shades_contacts() ? contact_shading_.find(depth_, draw_list_.volume(), index, passes)
                                     : View<const float>());
}

void Renderer::rasterise(const RasterTarget& target, dvec2 jitter) {
  const RenderSettings& settings = shot_.settings;
  const RasterJob job{.calls = draw_list_.calls(),
                      .background = settings.background,
                      .cull_back_faces = settings.cull_back_faces,
                      .paint_in_order = draw_list_.is_in_painting_order(),
                      .jitter = jitter,
                      .line_width = settings.pen_size,
                      .point_size = 2 * settings.pen_size,
                      .interrupt = interrupt_};
  stats_ += rasteriser_.draw(job, target);
}

}  // namespace durer
