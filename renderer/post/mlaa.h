// Morphological anti-aliasing (MLAA) of a finished image (Reshetov, "Morphological Antialiasing", 2009). A staircase
// between two colours is interpreted as a straight edge, and each pixel along it is blended by the area that the edge
// would cover.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class Mlaa {
 public:
  explicit Mlaa(ThreadPool& pool) : pool_(pool), rows_(static_cast<size_t>(pool.size())) {}

  /// Both images are opaque.
  void smooth(const Image& source, Image& target);

 private:
  ThreadPool& pool_;
  /// For each thread, the luma of the band that it is processing.
  std::vector<Plane<float>> rows_;
};

}  // namespace durer
