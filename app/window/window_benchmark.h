// Drives the real window through one orbit, and times what the user would see.
#pragma once

#include "app/cli/reports.h"
#include "app/viewer/tasks/render_thread.h"
#include "app/viewer/viewer.h"
#include "renderer/core/stopwatch.h"

namespace durer {

class WindowBenchmark {
 public:
  /// With `drags_section`, the section plane sweeps through the model and the camera stays still.
  WindowBenchmark(int ticks, bool drags_section) : ticks_(ticks), drags_section_(drags_section) {}

  /// Moves the camera, once everything is loaded and precomputed.
  void before_tick(Viewer& viewer);
  /// `fresh` is the frame that the tick took, if any.
  void after_tick(const Viewer& viewer, const RenderedFrame* fresh, double present_ms);

  [[nodiscard]] bool finished() const { return stage_ == Stage::Finished; }
  [[nodiscard]] const WindowResult& result() const { return result_; }
  /// Returns the last frame of the orbit, at the size at which it was rendered.
  [[nodiscard]] const Image& last_moving_frame() const { return last_moving_frame_; }

 private:
  enum class Stage { Opening, Preparing, Orbiting, Refining, Finished };

  int ticks_;
  bool drags_section_;
  Stage stage_ = Stage::Opening;
  Stopwatch since_launch_;
  Stopwatch in_stage_;
  Camera start_;
  int tick_ = 0;
  WindowResult result_;
  Image last_moving_frame_;
};

}  // namespace durer
