// Puts the picture and what lies over it in the window, touching and sending as little as it can.
#pragma once

#include <functional>
#include <vector>

#include "platform/window.h"
#include "renderer/picture/resample.h"

namespace durer {

class Presenter {
 public:
  /// What is drawn over the picture.
  struct Layer {
    /// `paint` touches nothing outside these.
    std::vector<Area> areas;
    std::function<void(View<Rgba>)> paint;
  };

  Presenter(platform::Window& window, ThreadPool& pool) : window_(window), pool_(pool) {}

  /// Stretches `picture` to `size`. Unless it `is_new`, only the layer's areas, and those it had before, are sent.
  void present(const Image& picture, bool is_new, ivec2 size, Layer layer);

 private:
  platform::Window& window_;
  ThreadPool& pool_;
  /// Where the layer is blended. With a surface, only its areas are ever written.
  Image screen_;
  std::vector<Area> covered_;
  const Rgba* last_surface_ = nullptr;
};

}  // namespace durer
