// Animated GIF (GIF89a), a frame at a time. Each frame has its own palette.
#pragma once

#include <string>

#include "renderer/core/image.h"

namespace durer {

class GifWriter {
 public:
  /// The animation loops forever. Viewers treat a delay under 2 hundredths of a second as 10, so the rate is limited to
  /// 50.
  GifWriter(ivec2 size, double frame_rate);

  /// Adds a frame. Pixels that are less than half opaque become transparent.
  void add(View<const Rgba> frame);
  /// Returns the bytes of the file.
  std::string finish() &&;

 private:
  std::string bytes_;
  double hundredths_per_frame_;
  int frames_ = 0;
};

}  // namespace durer
