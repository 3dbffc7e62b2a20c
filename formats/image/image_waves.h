#pragma once

#include <functional>

#include "renderer/core/thread_pool.h"

namespace durer {

/// Calls decode(index) in parallel for each of `count` images. If a preview is being shown, the images are decoded in a
/// few waves, and between() is called after each wave but the last, while no decoding is running.
template <class Decode>
void decode_in_waves(size_t count, bool is_watched, ThreadPool& pool, const Decode& decode,
                     const std::function<void()>& between) {
  constexpr size_t kMaxWaves = 6;  // Each wave leaves threads idle at its end.
  const size_t wave = is_watched ? std::max(static_cast<size_t>(pool.size()), count / kMaxWaves) : count;
  for (size_t first = 0; first < count; first += wave) {
    if (first > 0) between();
    pool.for_each(std::min(wave, count - first), [&](size_t index, int /*worker*/) { decode(first + index); });
  }
}

}  // namespace durer
