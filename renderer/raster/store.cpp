// Copies a tile from its packet layout to the rows of the target.
#include <hwy/cache_control.h>

#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/store.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"
#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Loads a vector of consecutive pixels of one row, starting in the packet row at `first`.
template <class T>
HWY_INLINE Ints load_row(const T* first) {
#if HWY_TARGET == HWY_SCALAR
  int32_t word = 0;
  std::memcpy(&word, first, sizeof word);
  return splat(word);
#else
  return bits_as_int(join_quads(
      kFloat, [first](int index) HWY_ATTR { return load_quad(first + index); }, 0, kLanes));
#endif
}

/// Uses a non-temporal store if the address is aligned. The old pixels are then not fetched, and the tile stays in the
/// cache.
template <class T>
HWY_INLINE void store_bits(Ints bits, T* to) {
  const hn::Rebind<T, FloatTag> tag;
  if (reinterpret_cast<uintptr_t>(to) % sizeof bits == 0) {
    Stream(BitCast(tag, bits), tag, to);
  } else {
    StoreU(BitCast(tag, bits), tag, to);
  }
}

template <class T>
void copy_plane(const TilePlane<T>& plane, const Tile& tile, View<T> target) {
  for (int y = 0; y < tile.size.y; ++y) {
    T* row = &target.at(tile.origin.x, tile.origin.y + y);
    int x = 0;
    for (; x + kLanes <= tile.size.x; x += kLanes) store_bits(load_row(&plane[offset_of(x, y)]), row + x);
    for (; x < tile.size.x; ++x) row[x] = plane[offset_of(x, y)];
  }
}

template <class T>
void fill_row(T value, const Tile& tile, int y, View<T> target) {
  T* row = &target.at(tile.origin.x, y);
  int x = 0;
  for (; x + kLanes <= tile.size.x; x += kLanes) store_bits(BitCast(kInt, splat(value)), row + x);
  for (; x < tile.size.x; ++x) row[x] = value;
}

}  // namespace

void copy_planes(const Frame& frame, const Tile& tile) {
  const RasterTarget& target = frame.target;
  if (target.colour) copy_plane(tile.visible.ids, tile, target.colour);
  if (target.depth) copy_plane(tile.visible.depth, tile, target.depth);
  for (size_t c = 0; c < 4 && target.linear != nullptr; ++c)
    copy_plane(tile.linear[c], tile, (*target.linear)[c].view());
}

void clear_planes(const Frame& frame, const Tile& tile) {
  const RasterTarget& target = frame.target;
  for (int y = tile.origin.y; y < tile.origin.y + tile.size.y; ++y) {
    if (target.colour) fill_row(frame.background_rows[y], tile, y, target.colour);
    if (target.depth) fill_row(0.0F, tile, y, target.depth);
    for (size_t c = 0; c < 4 && target.linear != nullptr; ++c) fill_row(0.0F, tile, y, (*target.linear)[c].view());
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(copy_planes);
HWY_EXPORT(clear_planes);

void store_tile(const Frame& frame, const Tile& tile) {
  HWY_DYNAMIC_DISPATCH(copy_planes)(frame, tile);
  hwy::FlushStream();
}
void store_empty_tile(const Frame& frame, const Tile& tile) {
  HWY_DYNAMIC_DISPATCH(clear_planes)(frame, tile);
  hwy::FlushStream();
}

}  // namespace durer
#endif
