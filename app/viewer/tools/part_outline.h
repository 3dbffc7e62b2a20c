// The outline of the selected part, which is visible through other geometry. It is computed separately and drawn over
// the image, so that selecting a part neither restarts a slow mode nor appears in a screenshot.
#pragma once

#include "app/viewer/tasks/background_task.h"
#include "engine/passes/silhouette.h"
#include "renderer/post/resample.h"
#include "renderer/scene/parts.h"

namespace durer {

class PartOutline {
 public:
  explicit PartOutline(ThreadPool& pool) : pool_(pool) {}

  /// Takes a finished outline, and starts a new one if the part or the view has changed.
  void update(const RenderRequest& view, const std::optional<PartId>& part);
  /// Waits up to this long for the outline, so that it is shown with the image of the same view.
  void wait(std::chrono::milliseconds max_value);
  [[nodiscard]] bool is_busy() const { return task_.is_running(); }

  [[nodiscard]] bool is_empty() const { return pixels_.empty(); }
  /// These use a square brush of the given width.
  [[nodiscard]] PixelRect area(int width) const;
  void paint(View<Rgba> screen, Rgba colour, int width) const;

 private:
  /// The state that is reused from one view to the next.
  struct Tracer {
    explicit Tracer(ThreadPool& pool) : silhouette(pool) {}

    Silhouette silhouette;
    std::optional<Cutaway> isolation;
  };

  ThreadPool& pool_;
  RenderRequest view_;
  std::optional<PartId> part_;
  std::shared_ptr<Tracer> tracer_;
  std::vector<ivec2> pixels_;
  BackgroundTask<std::vector<ivec2>> task_;
};

}  // namespace durer
