#include "app/viewer/tools/part_outline.h"

namespace durer {

void PartOutline::update(const RenderRequest& view, const std::optional<PartId>& part) {
  if (std::exchange(part_, part) != part) {
    task_.cancel();
    pixels_.clear();
    view_ = {};
    tracer_ = part ? std::make_shared<Tracer>(pool_) : nullptr;
  }
  wait({});
  if (!part || task_.is_running() || view == view_) return;
  task_.start([tracer = tracer_, request = view_ = view, chosen = *part](Progress& progress) mutable {
    if (!tracer->isolation) isolate_part(*request.scene, tracer->isolation.emplace(), chosen);
    request.cutaway.hidden = tracer->isolation->hidden;
    return tracer->silhouette.trace(request, progress);
  });
}

void PartOutline::wait(std::chrono::milliseconds max_value) {
  task_.wait(max_value);
  if (!task_.has_finished()) return;
  try {
    pixels_ = task_.take();
  } catch (const std::exception&) {
    pixels_.clear();  // The image fails in the same way, and reports the reason.
  }
}

PixelRect PartOutline::area(int width) const {
  if (pixels_.empty()) return {};
  PixelRect all{pixels_.front(), pixels_.front()};
  for (const ivec2& pixel : pixels_) all = {glm::min(all.first, pixel), glm::max(all.end, pixel + width)};
  return all;
}

void PartOutline::paint(View<Rgba> screen, Rgba colour, int width) const {
  for (const ivec2& pixel : pixels_) {
    const ivec2 end = glm::min(pixel + width, screen.size());
    for (int y = pixel.y; y < end.y; ++y) {
      for (int x = pixel.x; x < end.x; ++x) screen.at(x, y) = colour;
    }
  }
}

}  // namespace durer
