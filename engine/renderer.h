// Turns a Shot into a picture, in passes that a caller can show, time or abandon.
#pragma once

#include "engine/pipeline.h"

namespace durer {

class Renderer {
 public:
  explicit Renderer(ThreadPool& pool) : pipeline_(pool) {}

  /// All passes at once. These and the two below throw Declined; with `progress`, these also throw Cancelled.
  void render(const Shot& shot, Image& picture, Progress* progress = nullptr);
  void render(const Shot& shot, LinearImage& picture, Progress* progress = nullptr);
  /// Into memory of the caller's. `depth`, if given, receives z / w of the nearest faces.
  void render(const Shot& shot, View<Rgba> picture, View<float> depth, Progress* progress = nullptr);

  /// Returns the number of passes. Once `interrupt` is set they end early, and the picture is not to be used.
  int start(const Shot& shot, const std::atomic<bool>* interrupt = nullptr);
  /// Passes go in order from 0. `picture`, which the last must have, receives the result so far.
  void draw_pass(int index, Image* picture);

  /// After a pass: whether the materials have culled all that was in view.
  [[nodiscard]] bool shows_only_back_faces() { return pipeline_.shows_only_back_faces(); }
  /// Summed over the passes since start().
  [[nodiscard]] const RasterStats& stats() const { return pipeline_.stats; }

 private:
  /// Calls draw(index, is_last) for each pass.
  template <class Draw>
  void run_passes(const Shot& shot, Progress* progress, const Draw& draw);
  [[nodiscard]] bool is_toned() const;
  [[nodiscard]] bool needs_film() const;
  [[nodiscard]] const Background* background() const;

  Pipeline pipeline_;
  /// One for each mode that has been used. The window's quick frames and its refinement take turns with two.
  std::vector<std::pair<const Mode*, std::unique_ptr<Drawing>>> drawings_;
  Drawing* drawing_ = nullptr;
  Image developed_;
};

}  // namespace durer
