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

/// Writes the tile's rectangle of a target. vector_at(x, y) and pixel_at(x, y) take coordinates in the tile. Aligned
/// rows get non-temporal stores, so the old pixels are not fetched and the tile stays in the cache.
template <class T, class VectorAt, class PixelAt>
HWY_INLINE void write_rows(const Tile& tile, View<T> target, const VectorAt& vector_at, const PixelAt& pixel_at) {
  const hn::Rebind<T, FloatTag> tag;
  const ivec2 size = tile.size;
  T* row = &target.at(tile.origin.x, tile.origin.y);
  for (int y = 0; y < size.y; ++y, row += target.stride) {
    const bool is_aligned = reinterpret_cast<uintptr_t>(row) % sizeof(Ints) == 0;
    if (is_aligned && size.x == kTileWidth) {
      // The constant count lets the compiler unroll this loop.
      for (int x = 0; x < kTileWidth; x += kLanes) Stream(BitCast(tag, vector_at(x, y)), tag, row + x);
      continue;
    }
    int x = 0;
    for (; x + kLanes <= size.x; x += kLanes) StoreU(BitCast(tag, vector_at(x, y)), tag, row + x);
    for (; x < size.x; ++x) row[x] = pixel_at(x, y);
  }
}

template <class T>
void copy_plane(const TilePlane<T>& plane, const Tile& tile, View<T> target) {
  write_rows(
      tile, target, [&](int x, int y) HWY_ATTR { return load_row(&plane[offset_of(0, y)] + x * kPacketHeight); },
      [&](int x, int y) { return plane[offset_of(x, y)]; });
}

/// Row y of the tile gets values[y * step].
template <class T>
void fill_plane(const T* values, std::ptrdiff_t step, const Tile& tile, View<T> target) {
  write_rows(
      tile, target, [&](int /*x*/, int y) HWY_ATTR { return splat(values[y * step]); },
      [&](int /*x*/, int y) { return values[y * step]; });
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
  const bool is_in_drawn_area = glm::all(glm::greaterThanEqual(tile.origin, frame.drawn.first)) &&
                                glm::all(glm::lessThan(tile.origin, frame.drawn.end));
  const bool clears_depth = target.depth && (is_in_drawn_area || !target.has_sparse_depth);
  constexpr float kZero = 0;
  if (target.colour) fill_plane(&frame.background_rows[tile.origin.y], 1, tile, target.colour);
  if (clears_depth) fill_plane(&kZero, 0, tile, target.depth);
  for (size_t c = 0; c < 4 && target.linear != nullptr; ++c) fill_plane(&kZero, 0, tile, (*target.linear)[c].view());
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
