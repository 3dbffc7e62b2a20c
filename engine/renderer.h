// Renders a request into an image, in passes that the caller can show, time or abandon.
#pragma once

#include "engine/passes/pipeline.h"
#include "renderer/core/cancel_flag.h"

namespace durer {

class Renderer {
 public:
  explicit Renderer(ThreadPool& pool) : pipeline_(pool) {}

  /// These render all passes. Like start() and draw_pass(), they throw LimitExceeded. With `progress`, they also throw
  /// Cancelled.
  void render(const RenderRequest& request, Image& image, Progress* progress = nullptr);
  void render(const RenderRequest& request, LinearImage& image, Progress* progress = nullptr);
  /// Renders into the caller's memory. If `depth` is given, it receives the z / w of the nearest faces.
  void render(const RenderRequest& request, View<Rgba> image, View<float> depth, Progress* progress = nullptr);

  /// Starts a request, and returns its number of passes. Once `interrupt` is set, passes end early and the image must
  /// not be used.
  int start(const RenderRequest& request, const CancelFlag* interrupt = nullptr);
  /// Renders one pass. Passes run in order from 0. If `image` is given, which it must be for the last pass, it receives
  /// the result so far.
  void draw_pass(int index, Image* image);

  /// After a pass, this returns true if back-face culling has removed everything that was in view.
  [[nodiscard]] bool shows_only_back_faces() { return pipeline_.shows_only_back_faces(); }
  /// Returns the statistics summed over the passes since start().
  [[nodiscard]] const RasterStats& stats() const { return pipeline_.stats; }

 private:
  /// Calls draw(index, is_last) for each pass.
  template <class Draw>
  void run_passes(const RenderRequest& request, Progress* progress, const Draw& draw);
  [[nodiscard]] bool is_toned() const;
  [[nodiscard]] bool needs_film() const;
  [[nodiscard]] const Background* background() const;

  Pipeline pipeline_;
  /// The drawing of each mode in use. The window alternates between two modes, for moving frames and for refinement.
  std::vector<std::pair<const Mode*, std::unique_ptr<Drawing>>> drawings_;
  Drawing* drawing_ = nullptr;
  Image resolved_;
};

}  // namespace durer
