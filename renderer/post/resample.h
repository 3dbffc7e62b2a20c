#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// A rectangle of pixels from `first` up to, but not including, `end`.
struct PixelRect {
  ivec2 first{0};
  ivec2 end{0};

  bool operator==(const PixelRect&) const = default;
};

enum class ByteOrder { RedFirst, BlueFirst };

/// Scales `source` bilinearly to the size of `target`, or copies it if the sizes are equal. Only `area` is written, and
/// the target's rows need no padding.
void resample(const Image& source, View<Rgba> target, const PixelRect& area, ByteOrder order, ThreadPool& pool);

}  // namespace durer
