// The outline of the chosen part, which shows through whatever is in front. It is drawn beside the picture and laid
// over it, so that choosing a part neither restarts a slow mode nor shows in a screenshot.
#pragma once

#include "app/viewer/background_task.h"
#include "engine/silhouette.h"
#include "renderer/picture/resample.h"
#include "renderer/scene/parts.h"

namespace durer {

class PartOutline {
 public:
  explicit PartOutline(ThreadPool& pool) : pool_(pool) {}

  /// Takes over what has finished, and starts anew if that is not of this part in this view.
  void update(const Shot& view, const std::optional<PartId>& part);
  /// Takes it over if it finishes in that time, to be shown with the picture of the same view.
  void wait(std::chrono::milliseconds most);
  [[nodiscard]] bool is_busy() const { return task_.is_running(); }

  [[nodiscard]] bool is_empty() const { return pixels_.empty(); }
  /// With a square pen of that width.
  [[nodiscard]] Area area(int width) const;
  void paint(View<Rgba> screen, Rgba colour, int width) const;

 private:
  /// What the work keeps from one view to the next.
  struct Tracer {
    explicit Tracer(ThreadPool& pool) : silhouette(pool) {}

    Silhouette silhouette;
    std::optional<Cutaway> isolation;
  };

  ThreadPool& pool_;
  Shot view_;
  std::optional<PartId> part_;
  std::shared_ptr<Tracer> tracer_;
  std::vector<ivec2> pixels_;
  BackgroundTask<std::vector<ivec2>> task_;
};

}  // namespace durer
