#include "engine/passes/pipeline.h"

#include <utility>
#include "engine/core/mode.h"
#include "engine/passes/point_style.h"
#include "renderer/core/stopwatch.h"
#include "renderer/post/backdrop.h"
#include "renderer/post/eye_dome.h"

namespace durer {

void Pipeline::begin(const RenderRequest& next, const CancelFlag* interrupt) {
  request = original_ = next;
  interrupt_ = interrupt;
  stats = {};
  splat_grey_range.reset();
  has_splat_layer_ = false;
  find_illumination(request, pool, illumination_);
  sky = illumination_.sky;
  set_uniforms();
}

void Pipeline::set_uniforms() {
  constexpr vec3 kEdgeColour(0.01F);
  const RenderSettings& settings = request.settings;
  uniforms.space = Normalisation(request.scene->bounds());
  uniforms.eye = uniforms.space.to_stored(request.camera.position);
  uniforms.forward = request.camera.forward();
  uniforms.up = settings.up;
  uniforms.orthographic = request.camera.orthographic;
  uniforms.lights = illumination_.lights;
  move_to_shading_space(uniforms.lights, uniforms.space);
  uniforms.sky = sky;
  uniforms.sky_ambient = sky.ambient_term();
  uniforms.transmission_buffer = {};
  uniforms.line_colour = kEdgeColour;
  uniforms.textures = settings.mode->textures;
  uniforms.shares_stored_light = settings.quality.shares_stored_light;
  // The bias is half a level less than the samples would allow, so that fine patterns do not shimmer.
  const float afforded = 0.5F - std::log2(static_cast<float>(settings.quality.samples)) / 2;
  // Trilinear filtering blurs by about this many levels, and MLAA hides the remaining shimmer.
  constexpr float kBlendedBlur = 0.5F;
  const bool is_sharpened = settings.quality.trilinear && settings.quality.mlaa;
  uniforms.filter = {settings.quality.trilinear, std::min(is_sharpened ? -kBlendedBlur : 0, afforded)};
}

void Pipeline::list_draws(const FaceStyle& style) {
  lists_faces_ = style.use == FaceStyle::Use::Shaded;
  draw_list_.build(request, style, illumination_.lights, interrupt_);
  draw_list_.add_outlines(original_);
  cloud_style_ = cloud_style_of(request, uniforms.space);
  has_eye_dome_ = request.settings.eye_dome && request.settings.mode->lit && !blends_splats(request) &&
                  cloud_attributes_of(*request.scene).lack_normals;
  shadows_.update(request, draw_list_.faces(), illumination_.casting, rasteriser_, uniforms);
  ground_shadow_.reset();
  if (!catches_shadows(request)) return;
  if (!catcher_) catcher_.emplace(pool);
  catcher_->update(request, draw_list_.faces(), uniforms, illumination_.casting, interrupt_);
  ground_shadow_ = catcher_->seen_in(request.size, draw_list_.to_clip());
}

void Pipeline::add_surroundings(LinearImage& pass) const {
  if (ground_shadow_) ground_shadow_->put_behind(pass, pool);
  if (!has_backdrop()) return;
  Sky whole = sky;  // The pipeline's sky may have had its sun replaced by a light.
  whole.map = request.settings.hdr.map;
  add_backdrop(whole, request.camera, pass, pool);
}

RasterJob Pipeline::job() const {
  const RenderSettings& settings = request.settings;
  return {.calls = draw_list_.calls(),
          .to_clip = draw_list_.to_clip(),
          .background = settings.background,
          .culling = request.culling(),
          .paint_in_order = draw_list_.is_in_painting_order(),
          .shading_tolerance = settings.quality.shading_tolerance,
          .line_width = settings.line_width,
          .point_size = settings.point_size > 0 ? settings.point_size : 2 * settings.line_width,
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
  add_eye_dome_lighting(depth_, draw_list_.volume(), 2 * request.settings.line_width, target.colour, target.linear,
                        pool);
  for (int y = 0; target.depth && target.depth.pixels != depth_.row(0) && y < target.size.y; ++y)
    std::copy_n(depth_.row(y), target.size.x, target.depth.row(y));
}

SplatJob Pipeline::splat_job() const {
  // A larger moving frame is blended at half rate, unless a governor chooses its size.
  constexpr int kMaxFullRatePixels = 1280 * 800;
  constexpr double kNearestOfFocalDistance = 0.005;
  const Quality& quality = request.settings.quality;
  return {
      .draws = draw_list_.splats(),
      .volume = draw_list_.volume(),
      .size = request.size,
      .min_distance = kNearestOfFocalDistance * request.camera.focal_distance(),
      .tolerance = quality.uses_lods ? quality.tolerance : 0,
      .is_half_rate = quality.uses_lods && !quality.is_governed && request.size.x * request.size.y > kMaxFullRatePixels,
      .grey_range = splat_grey_range,
      .interrupt = interrupt_};
}

bool Pipeline::draw_splat_layer(bool has_depth) {
  if (draw_list_.splats().empty() || interrupted()) return false;
  if (std::exchange(has_splat_layer_, true)) return true;
  SplatJob own = splat_job();
  if (!draw_list_.calls().empty()) {
    depth_.resize(request.size);
    if (!has_depth) rasterise_face_depth(depth_.view());
    own.occluders = depth_.view();
  }
  stats += splats_.draw(own);
  return !interrupted();
}

void Pipeline::add_splats(Image& image, bool has_depth) {
  if (!draw_splat_layer(has_depth)) return;
  const Stopwatch watch;
  splats_.composite(image.view(), !request.settings.transparent);
  stats.store_ms += watch.elapsed_ms();
}

void Pipeline::add_splats(LinearImage& image) {
  if (draw_splat_layer(false)) splats_.composite(image);
}

void Pipeline::rasterise_depth(View<float> depth) {
  rasterise_face_depth(depth);
  if (draw_list_.splats().empty()) return;
  stats += splats_.draw(splat_job(), depth);
  has_splat_layer_ = false;
}

void Pipeline::rasterise_face_depth(View<float> depth) {
  const RasterTarget target{.size = request.size, .depth = depth};
  if (lists_faces_) return rasterise(target);
  rasterise({.calls = draw_list_.faces(),
             .to_clip = draw_list_.to_clip(),
             .culling = request.culling(),
             .interrupt = interrupt_},
            target);
}

bool Pipeline::shows_only_back_faces() {
  if (stats.batches_shaded > 0 || request.culling() != Culling::Auto ||
      !request.scene->any_material([](const Material& material) { return !material.is_double_sided; }))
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

void Pipeline::accumulate(int index, bool keep_highlights) {
  if (index == 0) film.start(request.size, keep_highlights);
  for (Plane<float>& plane : pass_) plane.resize(request.size);
  const int samples = request.settings.quality.samples;
  const bool computes_ssao = index == 0 && uses_ssao();
  if (computes_ssao) depth_.resize(request.size);
  RasterJob own = job();
  own.is_adaptive = samples_adaptively(request.settings);
  own.clamps_samples = !keep_highlights;
  if (!own.is_adaptive) own.jitter = pass_jitter(index, samples);
  draw_list_once(own, {.size = request.size, .linear = &pass_, .depth = computes_ssao ? depth_.view() : View<float>()});
  if (interrupted()) return;
  add_surroundings(pass_);
  if (index == 0) ssao_factors_ = {};
  if (computes_ssao && uses_ssao()) {
    ssao_.find(depth_, {.end = request.size}, draw_list_.volume(), samples == 1 && request.settings.quality.uses_lods);
    ssao_factors_ = ssao_.factors();
  }
  film.add(pass_, ssao_factors_);
}

void Pipeline::draw_directly(Image& image) {
  const bool has_mlaa = uses_mlaa();
  const bool has_ssao = uses_ssao() && !draw_list_.calls().empty();
  image.resize(request.size);
  const bool needs_whole_depth = ground_shadow_ || (!draw_list_.splats().empty() && !draw_list_.calls().empty());
  const bool needs_depth = has_ssao || needs_whole_depth;
  if (needs_depth) depth_.resize(request.size);
  stats.drawn = {};
  rasterise({.size = request.size,
             .colour = image.view(),
             .depth = needs_depth ? depth_.view() : View<float>(),
             .has_sparse_depth = !needs_whole_depth});
  if (ground_shadow_ && !interrupted()) ground_shadow_->darken(image, depth_, pool);
  if (has_ssao && !interrupted()) {
    ssao_.find(depth_, stats.drawn, draw_list_.volume(), request.settings.quality.uses_lods);
    ssao_.darken(image);
  }
  if (has_mlaa) mlaa_.smooth(image, stats.drawn);
  add_splats(image, true);
}

void Pipeline::resolve(const Background* background, const Tone& tone, Image& image) {
  film.resolve(background, tone, image);
  if (uses_mlaa()) mlaa_.smooth(image, {.end = image.size()});
  add_splats(image, false);
}

}  // namespace durer
