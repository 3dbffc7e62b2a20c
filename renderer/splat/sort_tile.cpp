// Collects the splats of one tile, and sorts them with a radix sort that stays in cache.
#include <algorithm>
#include <utility>
#include "renderer/splat/splat_frame.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/splat/sort_tile.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

HWY_INLINE Mask span_misses(Ints span, int tile) {
  return Or(less(splat(tile), And(span, splat(0xFFFF))), less(span, splat(tile << 16)));
}

/// Copies the indices and the distances of the splats that touch the tile, and returns their number.
size_t collect_splats(const SplatFrame& frame, ivec2 tile, SplatSortSpace& space) {
  const std::vector<uint32_t>& nodes = frame.tile_nodes[static_cast<size_t>(tile.y) * frame.tiles.x + tile.x];
  const size_t room = (nodes.size() + 1) * kNodePoints;
  if (space.indices.size() < room) {
    space.indices.resize(room);
    space.keys.resize(room);
  }
  const uint32_t* const spans_x = frame.spans[0].data();
  const uint32_t* const spans_y = frame.spans[1].data();
  const float* const distances = frame.distances.data();
  uint32_t* const indices = space.indices.data();
  uint32_t* const keys = space.keys.data();
  size_t count = 0;
  for (const uint32_t node : nodes) {
    const uint32_t first = node * DrawnSplatNode::kSlots;
    const uint32_t end = first + frame.nodes[node].count;
    Ints index = Iota(kInt, static_cast<int32_t>(first));
    for (uint32_t i = first; i < end; i += kLanes, index = index + splat(kLanes)) {
      const Mask touches = Not(Or(span_misses(load(spans_x + i), tile.x), span_misses(load(spans_y + i), tile.y)));
      const Compactor compact(touches);
      store(compact(index), indices + count);
      store(compact(bits_as_int(load(distances + i))), keys + count);
      count += CountTrue(kFloat, touches);
    }
  }
  return count;
}

/// Replaces the distances by 16-bit keys that span their range.
void quantise_keys(uint32_t* keys, size_t count, SortedSplats& sorted) {
  // Occluders and depths are compared through the keys, which must therefore resolve distances even for a single splat.
  constexpr int32_t kMargin = 1 << 10;
  store(splat(keys[0]), keys + count);
  Ints low = splat(keys[0]);
  Ints high = low;
  for (size_t i = 0; i < count; i += kLanes) {
    low = Min(low, load(keys + i));
    high = Max(high, load(keys + i));
  }
  sorted.first_bits = GetLane(MinOfLanes(kInt, low)) - kMargin;
  sorted.keys_per_bit = (UINT16_MAX - 4) / static_cast<float>(GetLane(MaxOfLanes(kInt, high)) - sorted.first_bits);
  for (size_t i = 0; i < count; i += kLanes)
    store(round_small(to_float(load(keys + i) - splat(sorted.first_bits)) * splat(sorted.keys_per_bit)), keys + i);
}

/// One pass of the radix sort, by the byte at kShift. `next` has the next place for each value of that byte.
template <int kShift, class EntryAt>
HWY_INLINE void scatter_entries(const EntryAt& entry_at, size_t count, std::array<uint32_t, 256>& next, uint64_t* to) {
  // Where speculative store bypass is disabled, as in many virtual machines, a load waits for the addresses of all
  // earlier stores. So the steps are done for a group at a time.
  constexpr size_t kGroup = 8;
  size_t first = 0;
  for (; first + kGroup <= count; first += kGroup) {
    std::array<uint64_t, kGroup> entries;
    std::array<uint32_t, kGroup> places;
    HWY_UNROLL(8)
    for (size_t i = 0; i < kGroup; ++i) entries[i] = entry_at(first + i);
    HWY_UNROLL(8)
    for (size_t i = 0; i < kGroup; ++i) places[i] = next[entries[i] >> kShift & 255]++;
    HWY_UNROLL(8)
    for (size_t i = 0; i < kGroup; ++i) to[places[i]] = entries[i];
  }
  for (; first < count; ++first) to[next[entry_at(first) >> kShift & 255]++] = entry_at(first);
}

SortedSplats sort_tile(const SplatFrame& frame, ivec2 tile, SplatSortSpace& space) {
  const size_t count = collect_splats(frame, tile, space);
  if (count == 0) return {};
  SortedSplats sorted;
  quantise_keys(space.keys.data(), count, sorted);
  for (Buffer<uint64_t>& entries : space.entries) entries.resize(std::max(entries.size(), count + kVectorPadding));

  const uint32_t* const keys = space.keys.data();
  const uint32_t* const indices = space.indices.data();
  std::array<uint32_t, 256> by_low{};
  std::array<uint32_t, 256> by_high{};
  for (size_t i = 0; i < count; ++i) {
    const uint32_t key = keys[i];
    ++by_low[key & 255];
    ++by_high[key >> 8];
    // The blend reads these in sorted order, which the processor cannot predict.
    hwy::Prefetch(&frame.places[indices[i]]);
    hwy::Prefetch(&frame.looks[indices[i]]);
  }
  uint32_t low_total = 0;
  uint32_t high_total = 0;
  for (size_t digit = 0; digit < by_low.size(); ++digit) {
    low_total += std::exchange(by_low[digit], low_total);
    high_total += std::exchange(by_high[digit], high_total);
  }
  uint64_t* const half_sorted = space.entries[0].data();
  uint64_t* const result = space.entries[1].data();
  scatter_entries<32>([&](size_t i) { return uint64_t{keys[i]} << 32 | indices[i]; }, count, by_low, half_sorted);
  scatter_entries<40>([&](size_t i) { return half_sorted[i]; }, count, by_high, result);
  std::fill_n(result + count, kVectorPadding, result[count - 1]);
  sorted.entries = {result, count};
  return sorted;
}

}  // namespace
}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(sort_tile);

SortedSplats sort_splat_tile(const SplatFrame& frame, ivec2 tile, SplatSortSpace& space) {
  return HWY_DYNAMIC_DISPATCH(sort_tile)(frame, tile, space);
}

}  // namespace durer
#endif
