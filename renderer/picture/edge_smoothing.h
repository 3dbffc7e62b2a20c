// Anti-aliases a finished picture from its own pixels (Reshetov, "Morphological Antialiasing", 2009): a staircase
// between two colours is taken for a straight edge, and each pixel along it gets the share that the edge would cover.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class EdgeSmoothing {
 public:
  explicit EdgeSmoothing(ThreadPool& pool) : pool_(pool), rows_(static_cast<size_t>(pool.size())) {}

  /// Both are opaque.
  void smooth(const Image& source, Image& target);

 private:
  ThreadPool& pool_;
  /// For each thread: the brightness of the band that it works on.
  std::vector<Plane<float>> rows_;
};

}  // namespace durer
