// Prepares a batch of sorted splats for blending: finds the blocks that each covers, and converts it to fixed point.
#if defined(DURER_SPLAT_BATCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_SPLAT_BATCH_INL_H
#undef DURER_SPLAT_BATCH_INL_H
#else
#define DURER_SPLAT_BATCH_INL_H
#endif

#include <cmath>

#include "renderer/core/gather-inl.h"
#include "renderer/core/simd-inl.h"
#include "renderer/splat/splat_frame.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// Opaque blocks are looked for after this many splats.
inline constexpr int kSplatBatch = 32;
/// Positions within a tile are measured from here, in samples.
inline constexpr float kTileMiddle = (kSplatTileSide - 1) / 2.0F;
/// The blend works with s = kPeakScale * t, so that s^2 * (c + s^4) is half of alpha and stays below 1. This is ((1 -
/// kTailWeight) / 2)^(1/6).
inline constexpr float kPeakScale = 0.84919F;
inline constexpr float kRootOfPeakScale = 0.92152F;
/// The fixed-point values of 1 for u and v, and for s.
inline constexpr float kAxisOne = 1 << 11;
inline constexpr float kPeakOne = 1 << 9;

/// Each 16-bit value is stored in both halves of a word, because a word is broadcast by a plain load.
struct alignas(64) SplatBatch {
  using Words = std::array<uint32_t, kSplatBatch>;
  /// The masks of the blocks in the upper and in the lower half of the tile.
  std::array<Words, 2> blocks;
  /// These two are at the middle of the tile. They wrap around, but their sums with the slopes are in range in every
  /// covered block.
  Words u;
  Words v;
  /// The slopes are for a distance of half a tile.
  Words u_by_x;
  Words u_by_y;
  Words v_by_y;
  Words peak;
  std::array<Words, 3> colour;
};

HWY_INLINE Ints in_both_halves(Ints value) { return Or(And(value, splat(0xFFFF)), hn::ShiftLeft<16>(value)); }

/// The ellipses of a vector of splats, with x in blocks and y in samples from the tile's corner.
struct TileEllipses {
  Floats x;
  Floats y;
  Floats half_height;
  /// How far the middle of a row moves for each sample in y.
  Floats shear;
  /// The half width of a row is the square root of (half_height^2 - dy^2), times this.
  Floats aspect;

  /// Returns the mask of the blocks that the ellipses may touch in one row of blocks.
  [[nodiscard]] HWY_INLINE Ints blocks_in_row(int row) const {
    const Floats top = Max(splat(4.0F * static_cast<float>(row)) - y, Neg(half_height));
    const Floats bottom = Min(splat(4.0F * static_cast<float>(row) + 3) - y, half_height);
    const Floats nearest = Min(Max(splat(0.0F), top), bottom);
    const Floats squared = Max(NegMulAdd(nearest, nearest, half_height * half_height), splat(1e-12F));
    const Floats half_width =
        MulAdd(squared * rough_inverse_sqrt(squared), aspect, Abs(shear) * splat(0.5F) * (bottom - top));
    const Floats middle = MulAdd(shear * splat(0.5F), top + bottom, x);
    // The samples of block i lie from i to i + 0.75. Rounding with these offsets gives the first block and the one
    // after the last.
    const auto bit_at = [](Floats block)
                            HWY_ATTR { return splat(1) << round_small(Min(Max(block, splat(0.0F)), splat(8.0F))); };
    const Ints run = bit_at(middle + half_width + splat(0.5F)) - bit_at(middle - half_width - splat(0.25F));
    return select(top <= bottom, Max(run, splat(0)), splat(0));
  }

  [[nodiscard]] HWY_INLINE Ints blocks_in_half(int row) const {
    return Or(Or(blocks_in_row(row), hn::ShiftLeft<8>(blocks_in_row(row + 1))),
              Or(hn::ShiftLeft<16>(blocks_in_row(row + 2)), hn::ShiftLeft<24>(blocks_in_row(row + 3))));
  }
};

/// Prepares up to kSplatBatch entries. Returns a bit for each that covers one of the blocks in `open`.
HWY_INLINE uint32_t prepare_splats(const SplatFrame& frame, ivec2 origin, std::span<const uint64_t> entries,
                                   uint64_t open, SplatBatch& batch) {
  const int count = static_cast<int>(entries.size());
  // The loads have a loop of their own, so that their cache misses overlap.
  std::array<Floats4, kSplatBatch / kLanes> places;
  std::array<Floats4, kSplatBatch / kLanes> looks;
  for (int i = 0; i < count; i += kLanes) {
    const uint64_t* const own = entries.data() + i;
    places[i / kLanes] =
        gather_quads([&](int lane) HWY_ATTR { return load_quad(&frame.places[static_cast<uint32_t>(own[lane])]); });
    looks[i / kLanes] =
        gather_quads([&](int lane) HWY_ATTR { return load_quad(&frame.looks[static_cast<uint32_t>(own[lane])]); });
  }

  uint32_t wanted = 0;
  for (int i = 0; i < count; i += kLanes) {
    const Floats4& place = places[i / kLanes];
    const Floats4& look = looks[i / kLanes];
    const Floats x = place.x - splat(static_cast<float>(origin.x));
    const Floats y = place.y - splat(static_cast<float>(origin.y));
    const Floats blocks_per_u = splat(0.25F) / place.z;
    const Floats radius_squared = look.y - splat(frame.rim);
    const TileEllipses ellipses{x * splat(0.25F), y,
                                radius_squared * rough_inverse_sqrt(radius_squared * look.x * look.x),
                                Neg(place.w * blocks_per_u), look.x * blocks_per_u};
    const Ints upper = And(ellipses.blocks_in_half(0), splat(static_cast<uint32_t>(open)));
    const Ints lower = And(ellipses.blocks_in_half(4), splat(static_cast<uint32_t>(open >> 32)));
    wanted |= lane_bits(AndNot(equal(Or(upper, lower), splat(0)), first_lanes(count - i))) << i;
    store(upper, &batch.blocks[0][i]);
    store(lower, &batch.blocks[1][i]);

    const auto put = [i](Floats value, float one, SplatBatch::Words& words)
                         HWY_ATTR { store(in_both_halves(round_small(value * splat(one))), &words[i]); };
    constexpr float kOne = kAxisOne * kRootOfPeakScale;
    const Floats dy = splat(kTileMiddle) - y;
    put(MulAdd(place.z, splat(kTileMiddle) - x, place.w * dy), kOne, batch.u);
    put(look.x * dy, kOne, batch.v);
    put(place.z, kOne * kSplatTileSide / 2, batch.u_by_x);
    put(place.w, kOne * kSplatTileSide / 2, batch.u_by_y);
    put(look.x, kOne * kSplatTileSide / 2, batch.v_by_y);
    put(look.y, kPeakOne * kPeakScale, batch.peak);
    store(in_both_halves(bits_as_int(look.z)), &batch.colour[0][i]);
    store(in_both_halves(hn::ShiftRight<16>(bits_as_int(look.z))), &batch.colour[1][i]);
    store(in_both_halves(bits_as_int(look.w)), &batch.colour[2][i]);
  }
  return wanted;
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
