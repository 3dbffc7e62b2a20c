// Composites the image and the overlay into the window, and writes and sends as few pixels as possible.
#pragma once

#include <functional>
#include <vector>

#include "platform/window.h"
#include "renderer/post/resample.h"

namespace durer {

inline View<Rgba> cropped(View<Rgba> image, const PixelRect& area) {
  return {&image.at(area.first.x, area.first.y), area.end.x - area.first.x, area.end.y - area.first.y, image.stride};
}

class Presenter {
 public:
  /// A layer that is drawn over the image.
  struct Layer {
    /// `paint` touches nothing outside these.
    std::vector<PixelRect> areas;
    std::function<void(View<Rgba>)> paint;
  };

  Presenter(platform::Window& window, ThreadPool& pool) : window_(window), pool_(pool) {}

  /// Scales `image` into the viewport of a window of `size`, and presents it. The layer must be opaque outside the
  /// viewport. Unless `is_new` is set, only the layer's current and previous areas are sent.
  void present(const Image& image, bool is_new, ivec2 size, const PixelRect& viewport, Layer layer);

 private:
  platform::Window& window_;
  ThreadPool& pool_;
  /// The buffer in which the layer is blended. If the window has a surface, only the layer's areas are written.
  Image screen_;
  std::vector<PixelRect> covered_;
  PixelRect viewport_;
  const Rgba* last_surface_ = nullptr;
};

}  // namespace durer
