// The layout of a tile: packets of one vector each, in rows.
#if defined(DURER_RASTER_PACKET_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_PACKET_INL_H
#undef DURER_RASTER_PACKET_INL_H
#else
#define DURER_RASTER_PACKET_INL_H
#endif

#include "renderer/core/simd-inl.h"
#include "renderer/raster/raster_path.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

inline constexpr int kPacketWidth = kLanes < 4 ? kLanes : 4;
inline constexpr int kPacketHeight = kLanes / kPacketWidth;
inline constexpr int kWidthShift = static_cast<int>(hwy::FloorLog2(kPacketWidth));
inline constexpr int kHeightShift = static_cast<int>(hwy::FloorLog2(kPacketHeight));
/// The number of pixels in one row of packets.
inline constexpr int kBandPixels = kTileWidth * kPacketHeight;
inline constexpr int kPacketsPerBatch = FragmentBatch::kCapacity / kLanes;

/// These return each lane's position within its packet.
HWY_INLINE Ints lane_x() {
  alignas(64) static constexpr std::array<int32_t, 16> kX{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3};
  return load(kX.data());
}
HWY_INLINE Ints lane_y() {
  alignas(64) static constexpr std::array<int32_t, 16> kY{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3};
  return load(kY.data());
}

constexpr int offset_of(int x, int y) {
  return (y & -kPacketHeight) * kTileWidth + (x & -kPacketWidth) * kPacketHeight +
         (y & (kPacketHeight - 1)) * kPacketWidth + (x & (kPacketWidth - 1));
}

HWY_INLINE Ints offset_of(Ints x, Ints y) {
  constexpr int kRowShift = static_cast<int>(hwy::FloorLog2(kTileWidth));

  if constexpr (kPacketHeight == 1) {
    return hn::ShiftLeft<kRowShift>(y) + x;
  } else {
    const Ints row =
        Or(hn::ShiftLeft<kRowShift>(And(y, splat(-kPacketHeight))), hn::ShiftLeft<2>(And(y, splat(kPacketHeight - 1))));
    return Or3(row, hn::ShiftLeft<kHeightShift>(And(x, splat(-kPacketWidth))), And(x, splat(kPacketWidth - 1)));
  }
}

/// These return the position in the tile of the packet that starts at `offset`.
constexpr int packet_x(unsigned offset) { return static_cast<int>(offset % kBandPixels / kPacketHeight); }
constexpr int packet_y(unsigned offset) { return static_cast<int>(offset / kBandPixels * kPacketHeight); }

/// Fills `tile.batch` with the attributes of these packets. `ids` is null if each packet lies within one primitive.
HWY_INLINE void interpolate(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                            const uint32_t* ids, Tile& tile) {
  tile.batch.count = static_cast<int>(packets.size()) * kLanes;
  tile.batch.is_uniform = ids == nullptr;
  surface.draw->path->interpolate(frame, surface, packets, ids, tile);
}

/// Returns how many pixels of a tile plane a tile of this height uses.
constexpr int used_pixels(int height) { return divide_up(height, kPacketHeight) * kBandPixels; }

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
