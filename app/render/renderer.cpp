#include "app/render/renderer.h"

#include <algorithm>

#include "app/render/light_rig.h"
#include "app/render/preparation.h"
#include "renderer/picture/backdrop.h"

namespace durer {

void Renderer::render(const Shot& shot, Image& picture, Progress* progress) {
  const int passes = start(shot);
  for (int index = 0; index < passes; ++index) {
    if (progress != nullptr) progress->report(static_cast<double>(index) / passes);
    draw_pass(index, index + 1 == passes ? &picture : nullptr);
  }
}

void Renderer::render(const Shot& shot, LinearImage& picture, Progress* progress) {
  const int passes = start(shot);
  for (int index = 0; index < passes; ++index) {
    if (progress != nullptr) progress->report(static_cast<double>(index) / passes);
    expose(index, true, index + 1 == passes);
  }
  film_.develop(background(), picture);
}

int Renderer::start(const Shot& shot, const std::atomic<bool>* interrupt) {
  integrator_.reset();
  shot_ = shot;
  interrupt_ = interrupt;
  stats_ = {};
  shading_space_ = Normalisation(shot.scene->bounds());
  place_lights(shot.settings, shot.camera, world_lights_);
  if (method() != Method::Local && !(shot.prepared && shot.prepared->serves(shot)))
    shot_.settings.mode = Mode::Textured;
  sky_ = sky_of(shot.settings);
  set_uniforms();
  draw_list_.build(shot_, world_lights_, interrupt);
  shadows_.update(shot_, draw_list_.shadow_casters(), rasteriser_, uniforms_);
  if (shot.settings.mode == Mode::Depth) fit_depth_range();
  if (method() == Method::Lattice) light_lattice();
  if (method() == Method::Traced) start_tracing();
  return passes_of(shot_.settings);
}

void Renderer::draw_pass(int index, Image* picture) {
  const bool is_toned = info_of(shot_.settings.mode).lit && shot_.settings.tone != Tone{};
  const bool needs_film = is_toned || shot_.settings.transparent || shades_contacts() || has_backdrop() || integrator_;
  if (shot_.settings.quality.samples == 1 && !needs_film) {
    picture->resize(shot_.size);
    return rasterise({.size = shot_.size, .colour = picture->view()});
  }
  expose(index, is_toned, picture != nullptr);
  if (picture != nullptr && !interrupted())
    film_.develop(background(), is_toned ? shot_.settings.tone : Tone{}, *picture);
}

/// Every lamp and the sky are summed into one vector. Transfer knows only distant light, so a point light counts as
/// coming from its direction at the scene's centre.
void Renderer::light_lattice() {
  const Prepared& prepared = *shot_.prepared;
  uniforms_.stored_light = prepared.light ? prepared.light.get() : &relit_;
  if (prepared.light) return;
  ColourHarmonics light = sky_.harmonics();
  for (const Light& lamp : uniforms_.lights) {
    const Harmonics unit = lamp_harmonics(normalize_or(lamp.place, shot_.settings.up));
    for (int c = 0; c < 3; ++c) add_scaled(light[c], unit, lamp.colour[c]);
  }
  if (relit_transfer_.lock() == prepared.transfer && light == relit_by_) return;  // only the camera has moved
  relit_transfer_.reset();
  relight(*prepared.transfer, light, relit_, pool_);
  relit_transfer_ = prepared.transfer;
  relit_by_ = light;
}

void Renderer::start_tracing() {
  const RenderSettings& settings = shot_.settings;
  integrator_ = info_of(settings.mode)
                    .make_integrator({*shot_.prepared->rays, uniforms_.lights, sky_, bounces_of(settings), shot_.size});
  Camera camera = shot_.camera;
  for (dvec3* point : {&camera.position, &camera.focal_point})
    *point = (*point - shading_space_.centre) / shading_space_.scale;
  traced_.start({camera, shot_.size, settings.cull_back_faces, passes_of(settings) > 1 ? 0.5F : 1});
}

void Renderer::set_uniforms() {
  const RenderSettings& settings = shot_.settings;
  uniforms_.eye = shading_space_.to_stored(shot_.camera.position);
  uniforms_.forward = shot_.camera.forward();
  uniforms_.up = settings.up;
  uniforms_.orthographic = shot_.camera.orthographic;
  uniforms_.lights = world_lights_;
  move_to_shading_space(uniforms_.lights, shading_space_);
  uniforms_.ambient = sky_.gradient;
  uniforms_.environment = sky_.map ? std::optional(sky_.ambient_term()) : std::nullopt;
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

void Renderer::expose(int index, bool keep_highlights, bool is_shown) {
  if (integrator_) {
    traced_.add_pass(*shot_.prepared->rays, *integrator_, interrupt_);
    if (is_shown && !interrupted()) expose_traced(keep_highlights);
    return;
  }
  if (index == 0) film_.start(shot_.size, keep_highlights);
  for (Plane<float>& plane : pass_) plane.resize(shot_.size);
  const int passes = shot_.settings.quality.samples;
  if (shades_contacts()) depth_.resize(shot_.size);
  rasterise({.size = shot_.size, .linear = &pass_, .depth = shades_contacts() ? depth_.view() : View<float>()},
            pass_jitter(index, passes));
  if (interrupted()) return;
  if (has_backdrop()) add_backdrop(sky_, shot_.camera, pass_, pool_);
  film_.add(pass_, shades_contacts() ? contact_shading_.find(depth_, draw_list_.volume(), index, passes)
                                     : View<const float>());
}

/// Rays do not meet lines and points, so those are rasterised and laid over the picture.
void Renderer::expose_traced(bool keep_highlights) {
  constexpr int kLinePasses = 4;
  const RenderSettings& settings = shot_.settings;
  traced_.develop(settings.global.denoise && info_of(settings.mode).path_samples > 0, traced_light_, interrupt_);
  if (has_backdrop() && !interrupted()) add_backdrop(sky_, shot_.camera, traced_light_, pool_);
  film_.start(shot_.size, keep_highlights);
  if (draw_list_.calls().empty()) return film_.add(traced_light_);
  for (Plane<float>& plane : pass_) plane.resize(shot_.size);
  for (int index = 0; index < kLinePasses && !interrupted(); ++index) {
    rasterise({.size = shot_.size, .linear = &pass_}, pass_jitter(index, kLinePasses));
    put_behind(traced_light_, pass_, pool_);
    film_.add(pass_);
  }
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
