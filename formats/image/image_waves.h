#pragma once

#include <functional>

#include "renderer/core/thread_pool.h"

namespace durer {

/// Calls decode(index) for each of so many images, in parallel. Where somebody is watching, that goes in a few waves,
/// with a call of between() after each but the last, while nothing else is running.
template <class Decode>
void decode_in_waves(size_t count, bool is_watched, ThreadPool& pool, const Decode& decode,
                     const std::function<void()>& between) {
  constexpr size_t kMostWaves = 6;  // each leaves threads idle at its end
  const size_t wave = is_watched ? std::max(static_cast<size_t>(pool.size()), count / kMostWaves) : count;
  for (size_t first = 0; first < count; first += wave) {
    if (first > 0) between();
    pool.for_each(std::min(wave, count - first), [&](size_t index, int /*worker*/) { decode(first + index); });
  }
}

}  // namespace durer
