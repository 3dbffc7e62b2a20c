// The state that every mode draws with: the request's lights and uniforms, the rasteriser and the film.
#pragma once

#include "engine/core/mode.h"
#include "engine/lights/light_rig.h"
#include "engine/passes/draw_list.h"
#include "engine/passes/shadow_catcher.h"
#include "engine/passes/shadows.h"
#include "renderer/core/cancel_flag.h"
#include "renderer/post/film.h"
#include "renderer/post/mlaa.h"
#include "renderer/post/ssao.h"
#include "renderer/raster/rasteriser.h"
#include "renderer/splat/splat_renderer.h"

namespace durer {

class Pipeline {
 public:
  explicit Pipeline(ThreadPool& threads)
      : pool(threads),
        film(threads),
        rasteriser_(threads),
        ssao_(threads),
        mlaa_(threads),
        splats_(threads),
        draw_list_(threads, uniforms) {}

  /// Starts a new request, and sets the lights and the uniforms for it.
  void begin(const RenderRequest& next, const CancelFlag* interrupt);
  /// Builds the draw list and renders the shadow maps. Call this after begin(). Throws LimitExceeded.
  void list_draws(const FaceStyle& style);

  /// Returns the raster job that draws the list once.
  [[nodiscard]] RasterJob job() const;
  void rasterise(const RasterJob& job, const RasterTarget& target) { stats += rasteriser_.draw(job, target); }
  void rasterise(const RasterTarget& target, dvec2 jitter = dvec2(0));
  /// Renders the depth of the nearest faces and splats, whether or not the list draws the faces.
  void rasterise_depth(View<float> depth);
  /// After a pass, this returns true if back-face culling has removed everything that was in view.
  [[nodiscard]] bool shows_only_back_faces();
  /// Draws the list once with SSAO and MLAA, directly to sRGB and without the film.
  void draw_directly(Image& image);
  /// Averages the accumulated samples and tone-maps them into the image.
  void resolve(const Background* background, const Tone& tone, Image& image);
  /// Composites the splats over a resolved image.
  void add_splats(LinearImage& image);
  /// Accumulates pass `index` in the film, with the backdrop and SSAO.
  void accumulate(int index, bool keep_highlights);
  /// Composites a pass over the ground shadow and the backdrop, if the request has them.
  void add_surroundings(LinearImage& pass) const;

  [[nodiscard]] const DrawList& draw_list() const { return draw_list_; }
  [[nodiscard]] const CancelFlag* interrupt() const { return interrupt_; }
  [[nodiscard]] bool interrupted() const { return is_cancelled(interrupt_); }
  [[nodiscard]] bool uses_ssao() const {
    return request.settings.quality.ssao && request.settings.mode->uses_shading && !has_eye_dome_ && is_within_budget();
  }
  [[nodiscard]] bool uses_mlaa() const {
    return request.settings.quality.mlaa && request.settings.quality.samples == 1 && !request.settings.transparent &&
           !request.settings.mode->is_traced && !has_eye_dome_ && is_within_budget();
  }
  [[nodiscard]] bool has_backdrop() const {
    return request.settings.hdr.map && request.settings.hdr.is_backdrop && !request.settings.transparent &&
           request.settings.mode->lit;
  }

  ThreadPool& pool;
  /// A mode may replace the request's scene before it calls list_draws().
  RenderRequest request;
  Sky sky;
  Uniforms uniforms;
  Film film;
  /// The statistics are summed from the last begin().
  RasterStats stats;
  /// A mode may set this after begin(). See SplatJob::grey_range.
  std::optional<vec2> splat_grey_range;

 private:
  void set_uniforms();
  void rasterise_face_depth(View<float> depth);
  [[nodiscard]] SplatJob splat_job() const;
  /// Draws the layer of splats if it is needed, and returns whether there is one. `has_depth` is true if depth_ holds
  /// the whole depth of the faces.
  bool draw_splat_layer(bool has_depth);
  void add_splats(Image& image, bool has_depth);
  /// False while frames exceed the triangle budget, in which case SSAO and MLAA are skipped.
  [[nodiscard]] bool is_within_budget() const {
    return request.settings.quality.samples > 1 || request.settings.quality.is_governed || frames_to_wait_ == 0;
  }
  void draw_list_once(const RasterJob& job, const RasterTarget& target);

  RenderRequest original_;
  Rasteriser rasteriser_;
  Ssao ssao_;
  Mlaa mlaa_;
  SplatRenderer splats_;
  /// True once the layer of splats has been drawn for this request.
  bool has_splat_layer_ = false;
  DrawList draw_list_;
  Shadows shadows_;
  std::optional<ShadowCatcher> catcher_;
  std::optional<GroundShadow> ground_shadow_;
  Illumination illumination_;
  const CancelFlag* interrupt_ = nullptr;
  bool lists_faces_ = true;
  CloudStyle cloud_style_;
  bool has_eye_dome_ = false;
  /// The number of frames until post-processing is enabled again. The delay keeps it from flickering.
  int frames_to_wait_ = 0;
  View<const float> ssao_factors_;

  LinearImage pass_;
  Plane<float> depth_;
};

/// The drawing code of a mode. It lives for as long as the mode is in use, so it may cache data between frames.
class Drawing {
 public:
  virtual ~Drawing() = default;
  /// This is called once for each request, before its passes. It must call pipeline.list_draws().
  virtual void start(Pipeline& pipeline) = 0;
  /// Returns true if a pass is just one rasterisation of the draw list.
  [[nodiscard]] virtual bool is_rasterised() const { return true; }
  /// Accumulates one pass. If `is_shown` is set, the film must then hold all passes so far.
  virtual void accumulate(Pipeline& pipeline, int index, bool keep_highlights, bool /*is_shown*/) {
    pipeline.accumulate(index, keep_highlights);
  }
};

/// Draws the faces with one shader.
template <ShaderFactory kShader>
std::unique_ptr<Drawing> make_plain_drawing() {
  struct Plain final : Drawing {
    void start(Pipeline& pipeline) override { pipeline.list_draws({.make_shader = kShader}); }
  };
  return std::make_unique<Plain>();
}

}  // namespace durer
