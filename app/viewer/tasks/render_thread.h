// Renders off the UI thread. Each new request gets a moving frame first. If no other request follows, it is then
// refined at its own quality.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "app/viewer/tasks/resolution_governor.h"
#include "engine/renderer.h"

namespace durer {

struct RenderedFrame {
  /// The image is smaller than requested if that was necessary to keep the frame rate.
  Image image;
  RenderRequest request;
  /// The time of the latest moving frame, and its fraction of the full width.
  double moving_ms = 0;
  double moving_scale = 1;
  /// The progress of refinement, from 0 to 1.
  float refined = 0;
  /// This describes the latest moving frame.
  bool shows_only_back_faces = false;
  /// The reason that there is no new image, if rendering failed.
  std::string failure;
};

class RenderThread {
 public:
  /// `on_frame` is called, on the render thread, when take() has something new.
  RenderThread(ThreadPool& pool, std::function<void()> on_frame);
  ~RenderThread();
  RenderThread(const RenderThread&) = delete;
  RenderThread& operator=(const RenderThread&) = delete;

  /// Replaces any waiting request, and interrupts refinement. Moving frames should take at most `budget_ms`.
  void submit(const RenderRequest& request, double budget_ms);

  /// While tracing is held, a traced image gets no further passes, which frees the processors for other work.
  void hold_tracing(bool is_held);

  /// Waits up to `patience_ms` for a frame of the latest request or, unless `wants_latest` is set, for any new frame.
  /// Then it swaps the newest frame into `frame`. Returns false if there is no new frame.
  bool take(RenderedFrame& frame, double patience_ms, bool wants_latest = true);
  /// Where there are no threads, take() does the drawing, a pass at a time, and must be called while this holds.
  [[nodiscard]] bool needs_turns() const { return !thread_.joinable() && refining_.has_value(); }

 private:
  struct Refinement {
    RenderRequest request;
    int passes = 0;
    int passes_drawn = 0;
    Stopwatch since_start;
    Stopwatch since_preview;
  };

  void run();
  /// Draws the moving frame of a waiting request, or else one more pass of the last request.
  void step();
  void draw_moving_frame(const RenderRequest& request);
  void refine(Refinement& refinement);
  void publish(const RenderRequest& request, float refined);

  Renderer renderer_;
  std::function<void()> on_frame_;
  RenderedFrame drawing_;
  ResolutionGovernor governor_;
  std::optional<Refinement> refining_;
  double moving_ms_ = 0;
  double moving_scale_ = 1;
  bool shows_only_back_faces_ = false;
  std::atomic<double> budget_ms_{0};

  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<RenderRequest> waiting_;
  RenderedFrame finished_;
  bool has_finished_ = false;
  bool latest_is_drawn_ = true;
  bool is_tracing_held_ = false;
  bool stopping_ = false;
  CancelFlag interrupt_;
  std::thread thread_;
};

}  // namespace durer
