#pragma once

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// Calls task(index) in parallel for each index below `count`, `grain` at a time, and reports progress in the current
/// stage.
template <class Task>
void long_loop(ThreadPool& pool, Progress& progress, std::size_t count, std::size_t grain, const Task& task) {
  pool.for_ranges(count, grain, [&](std::size_t begin, std::size_t end) {
    progress.report(static_cast<double>(begin) / static_cast<double>(count));
    for (std::size_t index = begin; index < end; ++index) task(static_cast<std::uint32_t>(index));
  });
}

}  // namespace durer
