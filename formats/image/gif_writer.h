// Animated GIF (GIF89a), a frame at a time. Each frame has its own palette.
#pragma once

#include <string>

#include "renderer/core/image.h"

namespace durer {

class GifWriter {
 public:
  /// It loops for ever. Viewers take a delay under 2 hundredths of a second as 10, so no rate above 50 is kept.
  GifWriter(ivec2 size, double frame_rate);

  /// Pixels that are less than half opaque are clear.
  void add(View<const Rgba> frame);
  /// The bytes of the file.
  std::string finish() &&;

 private:
  std::string bytes_;
  double hundredths_per_frame_;
  int frames_ = 0;
};

}  // namespace durer
