// Turns a Shot into a picture, in passes that a caller can show, time or abandon.
#pragma once

#include "app/render/draw_list.h"
#include "app/render/shadows.h"
#include "renderer/lighting/transfer.h"
#include "renderer/picture/contact_shading.h"
#include "renderer/picture/film.h"
#include "renderer/raster/rasteriser.h"
#include "renderer/trace/traced_picture.h"

namespace durer {

class Renderer {
 public:
  explicit Renderer(ThreadPool& pool)
      : pool_(pool),
        rasteriser_(pool),
        film_(pool),
        contact_shading_(pool),
        draw_list_(pool, uniforms_),
        traced_(pool) {}

  /// All passes at once. These and start() throw PainterDeclines.
  void render(const Shot& shot, Image& picture, Progress* progress = nullptr);
  void render(const Shot& shot, LinearImage& picture, Progress* progress = nullptr);

  /// Returns the number of passes. Once `interrupt` is set they end early, and the picture is not to be used.
  int start(const Shot& shot, const std::atomic<bool>* interrupt = nullptr);
  /// Passes go in order from 0. `picture`, which the last must have, receives the result so far.
  void draw_pass(int index, Image* picture);

  /// Summed over the passes since start().
  [[nodiscard]] const RasterStats& stats() const { return stats_; }

 private:
  void set_uniforms();
  void light_lattice();
  void start_tracing();
  void fit_depth_range();
  /// Afterwards the film holds the passes so far, if `is_shown`.
  void expose(int index, bool keep_highlights, bool is_shown);
  void expose_traced(bool keep_highlights);
  void rasterise(const RasterTarget& target, dvec2 jitter = dvec2(0));
  [[nodiscard]] bool interrupted() const { return interrupt_ != nullptr && *interrupt_; }
  [[nodiscard]] bool shades_contacts() const {
    return shot_.settings.quality.contact_shading && info_of(shot_.settings.mode).lit && method() == Method::Local;
  }
  [[nodiscard]] Method method() const { return info_of(shot_.settings.mode).method; }
  [[nodiscard]] bool has_backdrop() const {
    return sky_.map && shot_.settings.hdr.is_backdrop && !shot_.settings.transparent &&
           info_of(shot_.settings.mode).lit;
  }
  [[nodiscard]] const Background* background() const {
    return shot_.settings.transparent ? nullptr : &shot_.settings.background;
  }

  ThreadPool& pool_;
  Rasteriser rasteriser_;
  Film film_;
  ContactShading contact_shading_;
  Shot shot_;
  const std::atomic<bool>* interrupt_ = nullptr;
  /// Shaders work in the scene's own normalised coordinates.
  Normalisation shading_space_;
  std::vector<Light> world_lights_;
  Sky sky_;
  Uniforms uniforms_;
  DrawList draw_list_;
  Shadows shadows_;
  LatticeLight relit_;
  std::weak_ptr<const Transfer> relit_transfer_;
  ColourHarmonics relit_by_{};
  TracedPicture traced_;
  LinearImage traced_light_;
  std::unique_ptr<Integrator> integrator_;
  LinearImage pass_;
  Plane<float> depth_;
  RasterStats stats_;
};

}  // namespace durer
