// Orders points so that neighbours in space are neighbours in memory, by median cuts as in a k-d tree (Bentley, 1975).
#pragma once

#include <span>

#include "renderer/core/math.h"
#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"

namespace durer {

struct SplitPoint {
  vec3 position;
  uint32_t index;
};

/// Reorders `points` so that each consecutive `leaf_size` of them form a compact cell.
void split_into_cells(std::span<SplitPoint> points, size_t leaf_size);

/// The same order, found on all threads.
void split_into_cells(std::span<SplitPoint> points, size_t leaf_size, ThreadPool& pool, const Progress& progress);

}  // namespace durer
