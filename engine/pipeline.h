// What every mode draws with: the shot's lights and uniforms, the rasteriser and the film.
#pragma once

#include "engine/draw_list.h"
#include "engine/light_rig.h"
#include "engine/modes.h"
#include "engine/shadow_catcher.h"
#include "engine/shadows.h"
#include "renderer/picture/contact_shading.h"
#include "renderer/picture/edge_smoothing.h"
#include "renderer/picture/film.h"
#include "renderer/raster/rasteriser.h"

namespace durer {

class Pipeline {
 public:
  explicit Pipeline(ThreadPool& threads)
      : pool(threads),
        film(threads),
        rasteriser_(threads),
        contact_shading_(threads),
        edge_smoothing_(threads),
        draw_list_(threads, uniforms) {}

  /// Takes up a new shot, and sets the lights and the uniforms for it.
  void begin(const Shot& next, const std::atomic<bool>* interrupt);
  /// Then lists what is to be rasterised, and draws the shadow maps. Throws Declined.
  void list_draws(const FaceStyle& style);

  /// What draws the list once.
  [[nodiscard]] RasterJob job() const;
  void rasterise(const RasterJob& job, const RasterTarget& target) { stats += rasteriser_.draw(job, target); }
  void rasterise(const RasterTarget& target, dvec2 jitter = dvec2(0));
  /// Of the nearest faces, whether or not the list draws them.
  void rasterise_depth(View<float> depth);
  /// After a pass: whether the materials have culled all that was in view.
  [[nodiscard]] bool shows_only_back_faces();
  /// Draws the list once, with contact shading and smoothed edges, and with no film.
  void draw_directly(Image& picture);
  /// Of what the film holds.
  void develop(const Background* background, const Tone& tone, Image& picture);
  /// Adds pass `index` of the list to the film, with the backdrop and contact shading.
  void expose(int index, bool keep_highlights);
  /// Puts the shadow on the ground and the backdrop behind a pass, where the shot has them.
  void add_surroundings(LinearImage& pass) const;

  [[nodiscard]] const DrawList& draw_list() const { return draw_list_; }
  [[nodiscard]] const std::atomic<bool>* interrupt() const { return interrupt_; }
  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && *interrupt_; }
  [[nodiscard]] bool shades_contacts() const {
    return shot.settings.quality.contact_shading && shot.settings.mode->uses_shading && !has_eye_dome_ &&
           has_time_to_spare();
  }
  [[nodiscard]] bool smooths_edges() const {
    return shot.settings.quality.smooths_edges && shot.settings.quality.samples == 1 && !shot.settings.transparent &&
           !shot.settings.mode->is_traced && !has_eye_dome_ && has_time_to_spare();
  }
  [[nodiscard]] bool has_backdrop() const {
    return shot.settings.hdr.map && shot.settings.hdr.is_backdrop && !shot.settings.transparent &&
           shot.settings.mode->lit;
  }

  ThreadPool& pool;
  /// A mode may replace its scene before list_draws().
  Shot shot;
  Sky sky;
  Uniforms uniforms;
  Film film;
  /// Summed since begin().
  RasterStats stats;

 private:
  void set_uniforms();
  /// A moving frame whose geometry is over its budget has none.
  [[nodiscard]] bool has_time_to_spare() const { return shot.settings.quality.samples > 1 || frames_to_wait_ == 0; }
  void draw_list_once(const RasterJob& job, const RasterTarget& target);

  Rasteriser rasteriser_;
  ContactShading contact_shading_;
  EdgeSmoothing edge_smoothing_;
  DrawList draw_list_;
  Shadows shadows_;
  std::optional<ShadowCatcher> catcher_;
  std::optional<GroundShadow> ground_shadow_;
  Illumination illumination_;
  const std::atomic<bool>* interrupt_ = nullptr;
  bool lists_faces_ = true;
  CloudStyle cloud_style_;
  bool has_eye_dome_ = false;
  /// Until the extras of a moving frame come back, so that they do not flicker.
  int frames_to_wait_ = 0;
  View<const float> contact_factors_;
  Image unsmoothed_;
  LinearImage pass_;
  Plane<float> depth_;
};

/// A mode's own way of drawing. It lasts from frame to frame while the mode does, and so may keep things.
class Drawing {
 public:
  virtual ~Drawing() = default;
  /// Once for each shot, before its passes. Must call pipeline.list_draws().
  virtual void start(Pipeline& pipeline) = 0;
  /// Whether rasterising the list once makes a whole pass.
  [[nodiscard]] virtual bool is_rasterised() const { return true; }
  /// Afterwards the film holds the passes so far, if `is_shown`.
  virtual void expose(Pipeline& pipeline, int index, bool keep_highlights, bool /*is_shown*/) {
    pipeline.expose(index, keep_highlights);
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
