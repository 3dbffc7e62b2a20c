#include "engine/pipeline.h"

#include "engine/light_rig.h"
#include "engine/modes.h"
#include "renderer/picture/backdrop.h"

namespace durer {

void Pipeline::begin(const Shot& next, const std::atomic<bool>* interrupt) {
  shot = next;
  interrupt_ = interrupt;
  stats = {};
  place_lights(shot.settings, shot.camera, world_lights_);
  sky = sky_of(shot.settings);
  set_uniforms();
}

void Pipeline::set_uniforms() {
  constexpr vec3 kEdgeInk(0.01F);
  const RenderSettings& settings = shot.settings;
  uniforms.space = Normalisation(shot.scene->bounds());
  uniforms.eye = uniforms.space.to_stored(shot.camera.position);
  uniforms.forward = shot.camera.forward();
  uniforms.up = settings.up;
  uniforms.orthographic = shot.camera.orthographic;
  uniforms.lights = world_lights_;
  move_to_shading_space(uniforms.lights, uniforms.space);
  uniforms.ambient = sky.gradient;
  uniforms.environment = sky.map ? std::optional(sky.ambient_term()) : std::nullopt;
  uniforms.ink = kEdgeInk;
  uniforms.textures = settings.mode->textures;
  uniforms.shares_stored_light = settings.quality.shares_stored_light;
  // Half a level short of what the samples could afford, so that fine patterns do not shimmer.
  uniforms.filter = {settings.quality.trilinear,
                     std::min(0.0F, 0.5F - std::log2(static_cast<float>(settings.quality.samples)) / 2)};
}

void Pipeline::list_draws(const FaceStyle& style) {
  lists_faces_ = style.use == FaceStyle::Use::Shaded;
  draw_list_.build(shot, style, world_lights_, interrupt_);
  shadows_.update(shot, draw_list_.faces(), rasteriser_, uniforms);
}

void Pipeline::rasterise(const RasterTarget& target, dvec2 jitter) {
  const RenderSettings& settings = shot.settings;
  const RasterJob job{.calls = draw_list_.calls(),
                      .to_clip = draw_list_.to_clip(),
                      .background = settings.background,
                      .cull_back_faces = settings.cull_back_faces,
                      .paint_in_order = draw_list_.is_in_painting_order(),
                      .jitter = jitter,
                      .line_width = settings.pen_size,
                      .point_size = 2 * settings.pen_size,
                      .interrupt = interrupt_};
  stats += rasteriser_.draw(job, target);
}

void Pipeline::rasterise_depth(View<float> depth) {
  const RasterTarget target{.size = shot.size, .depth = depth};
  if (lists_faces_) return rasterise(target);
  stats += rasteriser_.draw({.calls = draw_list_.faces(),
                             .to_clip = draw_list_.to_clip(),
                             .cull_back_faces = shot.settings.cull_back_faces,
                             .interrupt = interrupt_},
                            target);
}

void Pipeline::expose(int index, bool keep_highlights) {
  if (index == 0) film.start(shot.size, keep_highlights);
  for (Plane<float>& plane : pass_) plane.resize(shot.size);
  const int passes = shot.settings.quality.samples;
  if (shades_contacts()) depth_.resize(shot.size);
  rasterise({.size = shot.size, .linear = &pass_, .depth = shades_contacts() ? depth_.view() : View<float>()},
            pass_jitter(index, passes));
  if (interrupted()) return;
  if (has_backdrop()) add_backdrop(sky, shot.camera, pass_, pool);
  film.add(pass_,
           shades_contacts() ? contact_shading_.find(depth_, draw_list_.volume(), index, passes) : View<const float>());
}

}  // namespace durer
