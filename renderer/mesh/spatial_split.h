// Orders points so that neighbours in space are neighbours in memory, by median cuts as in a k-d tree (Bentley, 1975).
#pragma once

#include <span>

#include "renderer/core/math.h"
#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"

namespace durer {

struct SplitPoint {
  vec3 position;
  /// A payload that moves with the point.
  uint32_t word;
};

enum class Cuts {
  Even,
  /// The lower side gets a power of two of leaves, so that each aligned run of 2, 4, 8... leaves is a cell as well.
  Aligned
};

/// Reorders `points` so that each consecutive `leaf_size` of them form a compact cell.
void split_into_cells(std::span<SplitPoint> points, size_t leaf_size, Cuts cuts = Cuts::Even);

/// Produces the same order in parallel.
void split_into_cells(std::span<SplitPoint> points, size_t leaf_size, ThreadPool& pool, const Progress& progress,
                      Cuts cuts = Cuts::Even);

}  // namespace durer
