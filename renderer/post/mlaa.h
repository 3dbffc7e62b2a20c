// Morphological anti-aliasing (MLAA) of a finished image (Reshetov, "Morphological Antialiasing", 2009). A staircase
// between two colours is interpreted as a straight edge, and each pixel along it is blended by the area that the edge
// would cover.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class Mlaa {
 public:
  explicit Mlaa(ThreadPool& pool) : pool_(pool), luma_(static_cast<size_t>(pool.size())) {}

  /// Smooths an opaque image in place. It has no edges outside `area`, other than those on the area's border.
  void smooth(Image& image, const PixelRect& area);

  /// The vectors of pixels that change in one row. They are written back after all rows have been read.
  struct Changes {
    Plane<Rgba> pixels;
    Plane<uint16_t> columns;
    std::vector<int> counts;
  };

 private:
  ThreadPool& pool_;
  /// For each thread, the luma of the band that it is processing.
  std::vector<Plane<uint8_t>> luma_;
  Changes changes_;
};

}  // namespace durer
