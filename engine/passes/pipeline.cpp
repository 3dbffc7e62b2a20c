#include "engine/passes/pipeline.h"

#include "engine/modes/table.h"
#include "engine/passes/point_style.h"
#include "renderer/post/backdrop.h"
#include "renderer/post/eye_dome.h"

namespace durer {

void Pipeline::begin(const Shot& next, const std::atomic<bool>* interrupt) {
  shot = next;
  interrupt_ = interrupt;
  stats = {};
  find_illumination(shot, pool, illumination_);
  sky = illumination_.sky;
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
  uniforms.lights = illumination_.lights;
  move_to_shading_space(uniforms.lights, uniforms.space);
  uniforms.sky = sky;
  uniforms.sky_ambient = sky.ambient_term();
  uniforms.behind = {};
  uniforms.ink = kEdgeInk;
  uniforms.textures = settings.mode->textures;
  uniforms.shares_stored_light = settings.quality.shares_stored_light;
  // The bias is half a level less than the samples would allow, so that fine patterns do not shimmer.
  const float afforded = 0.5F - std::log2(static_cast<float>(settings.quality.samples)) / 2;
  // Trilinear filtering blurs by about this many levels, and MLAA hides the remaining shimmer.
  constexpr float kBlendedBlur = 0.5F;
  const bool is_sharpened = settings.quality.trilinear && settings.quality.smooths_edges;
  uniforms.filter = {settings.quality.trilinear, std::min(is_sharpened ? -kBlendedBlur : 0, afforded)};
}

void Pipeline::list_draws(const FaceStyle& style) {
  lists_faces_ = style.use == FaceStyle::Use::Shaded;
  draw_list_.build(shot, style, illumination_.lights, interrupt_);
  cloud_style_ = cloud_style_of(shot, uniforms.space);
  has_eye_dome_ = shot.settings.eye_dome && shot.settings.mode->lit && cloud_facts_of(*shot.scene).lack_normals;
  shadows_.update(shot, draw_list_.faces(), illumination_.casting, rasteriser_, uniforms);
  ground_shadow_.reset();
  if (!catches_shadows(shot)) return;
  if (!catcher_) catcher_.emplace(pool);
  catcher_->update(shot, draw_list_.faces(), uniforms, illumination_.casting, interrupt_);
  ground_shadow_ = catcher_->seen_in(shot.size, draw_list_.to_clip());
}

void Pipeline::add_surroundings(LinearImage& pass) const {
  if (ground_shadow_) ground_shadow_->put_behind(pass, pool);
  if (!has_backdrop()) return;
  Sky whole = sky;  // The pipeline's sky may have had its sun replaced by a light.
  whole.map = shot.settings.hdr.map;
  add_backdrop(whole, shot.camera, pass, pool);
}

RasterJob Pipeline::job() const {
  const RenderSettings& settings = shot.settings;
  return {.calls = draw_list_.calls(),
          .to_clip = draw_list_.to_clip(),
          .background = settings.background,
          .culling = shot.culling(),
          .paint_in_order = draw_list_.is_in_painting_order(),
          .line_width = settings.pen_size,
          .point_size = settings.point_size > 0 ? settings.point_size : 2 * settings.pen_size,
          .clouds = cloud_style_,
          .interrupt = interrupt_};
}

void Pipeline::rasterise(const RasterTarget& target, dvec2 jitter) {
  RasterJob jittered = job();
  jittered.jitter = jitter;
  draw_list_once(jittered, target);
}

void Pipeline::draw_list_once(const RasterJob& job, const RasterTarget& target) {
  if (!has_eye_dome_ || (!target.colour && target.linear == nullptr)) {
    constexpr int kFramesOfWaiting = 30;
    rasterise(job, target);
    frames_to_wait_ = stats.is_over_budget ? kFramesOfWaiting : std::max(frames_to_wait_ - 1, 0);
    return;
  }
  depth_.resize(target.size);
  rasterise(job, {target.size, target.colour, target.linear, depth_.view()});
  if (interrupted()) return;
  add_eye_dome_lighting(depth_, draw_list_.volume(), 2 * shot.settings.pen_size, target.colour, target.linear, pool);
  for (int y = 0; target.depth && target.depth.pixels != depth_.row(0) && y < target.size.y; ++y)
    std::copy_n(depth_.row(y), target.size.x, target.depth.row(y));
}

void Pipeline::rasterise_depth(View<float> depth) {
  const RasterTarget target{.size = shot.size, .depth = depth};
  if (lists_faces_) return rasterise(target);
  rasterise({.calls = draw_list_.faces(),
             .to_clip = draw_list_.to_clip(),
             .culling = shot.culling(),
             .interrupt = interrupt_},
            target);
}

bool Pipeline::shows_only_back_faces() {
  if (stats.batches_shaded > 0 || shot.culling() != Culling::Auto ||
      !shot.scene->any_material([](const Material& material) { return !material.is_double_sided; }))
    return false;
  constexpr int kProbeSide = 64;  // Anything that covers less than a pixel at this size was barely in view.
  Plane<float> depth{ivec2(kProbeSide)};
  const auto shows_any = [&](Culling culling) {
    rasteriser_.draw({.calls = draw_list_.faces(), .to_clip = draw_list_.to_clip(), .culling = culling},
                     {.size = depth.size(), .depth = depth.view()});
    for (int y = 0; y < kProbeSide; ++y) {
      if (*std::max_element(depth.row(y), depth.row(y) + kProbeSide) > 0) return true;
    }
    return false;
  };
  return !shows_any(Culling::Auto) && shows_any(Culling::None);
}

void Pipeline::expose(int index, bool keep_highlights) {
  if (index == 0) film.start(shot.size, keep_highlights);
  for (Plane<float>& plane : pass_) plane.resize(shot.size);
  const int samples = shot.settings.quality.samples;
  const bool finds_contacts = index == 0 && shades_contacts();
  if (finds_contacts) depth_.resize(shot.size);
  RasterJob own = job();
  own.is_adaptive = samples_adaptively(shot.settings);
  own.clamps_samples = !keep_highlights;
  if (!own.is_adaptive) own.jitter = pass_jitter(index, samples);
  draw_list_once(own, {.size = shot.size, .linear = &pass_, .depth = finds_contacts ? depth_.view() : View<float>()});
  if (interrupted()) return;
  add_surroundings(pass_);
  if (index == 0) contact_factors_ = {};
  if (finds_contacts && shades_contacts()) {
    contact_shading_.find(depth_, draw_list_.volume(), samples == 1 && shot.settings.quality.simplified);
    contact_factors_ = contact_shading_.factors();
  }
  film.add(pass_, contact_factors_);
}

void Pipeline::draw_directly(Image& picture) {
  const bool smooths = smooths_edges();
  const bool shades = shades_contacts();
  Image& drawn = smooths ? unsmoothed_ : picture;
  drawn.resize(shot.size);
  const bool needs_depth = shades || ground_shadow_;
  if (needs_depth) depth_.resize(shot.size);
  rasterise({.size = shot.size, .colour = drawn.view(), .depth = needs_depth ? depth_.view() : View<float>()});
  if (ground_shadow_ && !interrupted()) ground_shadow_->darken(drawn, depth_, pool);
  if (shades && !interrupted()) {
    contact_shading_.find(depth_, draw_list_.volume(), shot.settings.quality.simplified);
    contact_shading_.darken(drawn);
  }
  if (smooths) edge_smoothing_.smooth(drawn, picture);
}

void Pipeline::develop(const Background* background, const Tone& tone, Image& picture) {
  film.develop(background, tone, smooths_edges() ? unsmoothed_ : picture);
  if (smooths_edges()) edge_smoothing_.smooth(unsmoothed_, picture);
}

}  // namespace durer
