// Blends the splats of a tile from front to back, in 16-bit fixed point, on blocks of 4 x 4 samples.
#include <algorithm>
#include <cfloat>
#include <cstring>
#include "renderer/splat/splat_frame.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/splat/blend.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"
#include "renderer/splat/batch-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

constexpr int kBlockSamples = 16;
constexpr int kBlocksAcross = kSplatTileSide / 4;
constexpr int kTileBlocks = kBlocksAcross * kBlocksAcross;

using ShortTag = hn::CappedTag<int16_t, kBlockSamples>;
using UnsignedShortTag = hn::RebindToUnsigned<ShortTag>;
using Shorts = hn::Vec<ShortTag>;
constexpr ShortTag kShort;
constexpr UnsignedShortTag kUnsignedShort;
constexpr int kShortLanes = static_cast<int>(hn::MaxLanes(kShort));
using BlockValues = std::array<int16_t, kBlockSamples>;

struct alignas(64) SplatBlock {
  /// These are fractions of 2^15.
  BlockValues transmittance;
  /// These are 8-bit colours with four bits of fraction.
  std::array<BlockValues, 3> colour;
};

/// The position of each sample from the middle of the tile, as a fraction of half a tile.
struct alignas(64) BlockPositions {
  BlockValues x;
  BlockValues y;
};

ivec2 sample_in_tile(int block, int lane) {
  return {block % kBlocksAcross * 4 + lane % 4, block / kBlocksAcross * 4 + lane / 4};
}

constexpr auto kBlockPositions = [] {
  std::array<BlockPositions, kTileBlocks> blocks{};
  constexpr int kHalfSample = (1 << 15) / kSplatTileSide;
  for (int block = 0; block < kTileBlocks; ++block) {
    for (int lane = 0; lane < kBlockSamples; ++lane) {
      blocks[block].x[lane] =
          static_cast<int16_t>((2 * (block % kBlocksAcross * 4 + lane % 4) + 1 - kSplatTileSide) * kHalfSample);
      blocks[block].y[lane] =
          static_cast<int16_t>((2 * (block / kBlocksAcross * 4 + lane / 4) + 1 - kSplatTileSide) * kHalfSample);
    }
  }
  return blocks;
}();

struct SplatTile {
  std::array<SplatBlock, kTileBlocks> blocks;
  /// These two hold sort keys without their lowest bit: that of the occluder, and that of the splat which covered half
  /// of the sample.
  alignas(64) std::array<BlockValues, kTileBlocks> occluders;
  alignas(64) std::array<BlockValues, kTileBlocks> medians;
};

HWY_INLINE Shorts broadcast_half(uint32_t both_halves) {
#if HWY_TARGET == HWY_SCALAR
  return Set(kShort, static_cast<int16_t>(both_halves));
#else
  return BitCast(kShort, Set(hn::Repartition<uint32_t, ShortTag>(), both_halves));
#endif
}

HWY_INLINE int lowest_block(uint64_t blocks) { return static_cast<int>(hwy::Num0BitsBelowLS1Bit_Nonzero64(blocks)); }

/// Subtracts the square of u or v from s, and stops at 0.
HWY_INLINE Shorts minus_square(Shorts s, Shorts axis) {
  const Shorts doubled = SaturatedAdd(axis, axis);
  return BitCast(kShort,
                 SaturatedSub(BitCast(kUnsignedShort, s), BitCast(kUnsignedShort, MulFixedPoint15(doubled, doubled))));
}

template <bool kUsesDepth>
HWY_INLINE void blend_splat(const SplatBatch& batch, int i, uint64_t blocks, int16_t key, SplatTile& tile) {
  const Shorts tail = Set(kShort, static_cast<int16_t>(kTailWeight / (2 * kPeakScale * kPeakScale) * (1 << 15)));
  const Shorts u_middle = broadcast_half(batch.u[i]);
  const Shorts v_middle = broadcast_half(batch.v[i]);
  const Shorts u_by_x = broadcast_half(batch.u_by_x[i]);
  const Shorts u_by_y = broadcast_half(batch.u_by_y[i]);
  const Shorts v_by_y = broadcast_half(batch.v_by_y[i]);
  const Shorts peak = broadcast_half(batch.peak[i]);
  const std::array colour{broadcast_half(batch.colour[0][i]), broadcast_half(batch.colour[1][i]),
                          broadcast_half(batch.colour[2][i])};
  for (; blocks != 0; blocks &= blocks - 1) {
    const int index = lowest_block(blocks);
    SplatBlock& block = tile.blocks[index];
    for (int lane = 0; lane < kBlockSamples; lane += kShortLanes) {
      const Shorts y = Load(kShort, &kBlockPositions[index].y[lane]);
      const Shorts u = u_middle + MulFixedPoint15(Load(kShort, &kBlockPositions[index].x[lane]), u_by_x) +
                       MulFixedPoint15(y, u_by_y);
      const Shorts s = hn::ShiftLeft<6>(minus_square(minus_square(peak, v_middle + MulFixedPoint15(y, v_by_y)), u));
      const Shorts squared = MulFixedPoint15(s, s);
      const Shorts transmittance = Load(kShort, &block.transmittance[lane]);
      Shorts half_weight =
          MulFixedPoint15(MulFixedPoint15(squared, transmittance), MulFixedPoint15(squared, squared) + tail);
      if constexpr (kUsesDepth) {
        half_weight = IfThenElseZero(Set(kShort, key) < Load(kShort, &tile.occluders[index][lane]), half_weight);
        int16_t* const median = &tile.medians[index][lane];
        Store(IfThenElse(transmittance > Set(kShort, INT16_MAX / 2), Set(kShort, key), Load(kShort, median)), kShort,
              median);
      }
      Store(transmittance - (half_weight + half_weight), kShort, &block.transmittance[lane]);
      const auto add = [&](size_t c) HWY_ATTR {
        Store(Load(kShort, &block.colour[c][lane]) + MulFixedPoint15(half_weight, colour[c]), kShort,
              &block.colour[c][lane]);
      };
      add(0);
      add(1);
      add(2);
    }
  }
}

/// Returns the blocks among `blocks` in which no sample transmits more than `limit`.
HWY_INLINE uint64_t opaque_blocks(const SplatTile& tile, uint64_t blocks, int16_t limit) {
  uint64_t opaque = 0;
  for (; blocks != 0; blocks &= blocks - 1) {
    const int index = lowest_block(blocks);
    const BlockValues& values = tile.blocks[index].transmittance;
    Shorts highest = Load(kShort, values.data());
    for (int lane = kShortLanes; lane < kBlockSamples; lane += kShortLanes)
      highest = Max(highest, Load(kShort, &values[lane]));
    opaque |= (AllFalse(kShort, highest > Set(kShort, limit)) ? uint64_t{1} : 0) << index;
  }
  return opaque;
}

/// Returns the blocks that did not become opaque.
template <bool kUsesDepth>
uint64_t blend_sorted(const SplatFrame& frame, ivec2 origin, std::span<const uint64_t> entries, SplatTile& tile) {
  const auto limit = static_cast<int16_t>(frame.min_transmittance * INT16_MAX);
  uint64_t open = ~uint64_t{0};
  SplatBatch batch;
  for (size_t first = 0; first < entries.size() && open != 0; first += kSplatBatch) {
    uint64_t touched = 0;
    const std::span own = entries.subspan(first, std::min<size_t>(kSplatBatch, entries.size() - first));
    for (uint32_t wanted = prepare_splats(frame, origin, own, open, batch); wanted != 0; wanted &= wanted - 1) {
      const int i = lowest_lane(wanted);
      const uint64_t blocks = batch.blocks[0][i] | uint64_t{batch.blocks[1][i]} << 32;
      touched |= blocks;
      blend_splat<kUsesDepth>(batch, i, blocks, static_cast<int16_t>(own[i] >> 33), tile);
    }
    open &= ~opaque_blocks(tile, touched, limit);
  }
  return open;
}

/// Converts the occluders' depths to keys. Returns false if none of them lies in front of a splat.
bool load_occluders(const SplatFrame& frame, ivec2 origin, const SortedSplats& sorted, SplatTile& tile) {
  for (BlockValues& block : tile.occluders) block.fill(INT16_MAX);
  if (!frame.job.occluders) return false;
  const glm::mat2& m = frame.depth_to_distance;
  const ivec2 last = frame.job.size - 1;
  bool has_any = false;
  for (int y = 0; y < kSplatTileSide; ++y) {
    const float* const row = frame.job.occluders.row(std::min((origin.y + y) * frame.step, last.y));
    std::array<float, kSplatTileSide> depths;
    if (frame.step == 1 && origin.x + kSplatTileSide <= last.x) {
      std::copy_n(row + origin.x, kSplatTileSide, depths.begin());
    } else {
      for (int x = 0; x < kSplatTileSide; ++x) depths[x] = row[std::min((origin.x + x) * frame.step, last.x)];
    }
    for (int x = 0; x < kSplatTileSide; x += kLanes) {
      const Floats depth = load(&depths[x]);
      const Mask is_drawn = depth > splat(0.0F);
      if (none(is_drawn)) continue;
      has_any = true;
      const Floats distance =
          Max(polynomial(depth, m[1][0], m[0][0]) / polynomial(depth, m[1][1], m[0][1]), splat(frame.min_distance));
      const Floats key = to_float(bits_as_int(distance) - splat(sorted.first_bits)) * splat(sorted.keys_per_bit / 2);
      const Floats farthest = splat(float{INT16_MAX});
      const Spilled<int32_t> keys(round_small(select(is_drawn, Clamp(key, splat(0.0F), farthest), farthest)));
      for (int lane = 0; lane < kLanes; ++lane)
        tile.occluders[y / 4 * kBlocksAcross + (x + lane) / 4][y % 4 * 4 + (x + lane) % 4] =
            static_cast<int16_t>(keys[lane]);
    }
  }
  return has_any;
}

void store_median_depths(const SplatFrame& frame, ivec2 origin, const SortedSplats& sorted, const SplatTile& tile) {
  const glm::mat2 to_depth = glm::inverse(frame.depth_to_distance);
  for (int block = 0; block < kTileBlocks; ++block) {
    for (int lane = 0; lane < kBlockSamples; ++lane) {
      if (tile.blocks[block].transmittance[lane] > INT16_MAX / 2) continue;
      const auto bits = static_cast<int32_t>(2 * static_cast<float>(tile.medians[block][lane]) / sorted.keys_per_bit);
      const vec2 depth = to_depth * vec2(glm::intBitsToFloat(sorted.first_bits + bits), 1);
      const ivec2 first = (origin + sample_in_tile(block, lane)) * frame.step;
      const ivec2 end = glm::min(first + frame.step, frame.job.size);
      for (int y = first.y; y < end.y; ++y) {
        for (int x = first.x; x < end.x; ++x)
          frame.depth.at(x, y) = std::max({frame.depth.at(x, y), depth.x / depth.y, FLT_MIN});
      }
    }
  }
}

void store_layer(SplatFrame& frame, ivec2 origin, const SplatTile& tile, uint64_t open) {
  for (int index = 0; index < kTileBlocks; ++index) {
    const SplatBlock& block = tile.blocks[index];
    // The splats that an opaque block skipped are assumed to have its colour.
    const Shorts is_closed = Set(kShort, static_cast<int16_t>((open >> index & 1) - 1));
    std::array<int16_t, size_t{2} * kBlockSamples> halves;
    for (int lane = 0; lane < kBlockSamples; lane += kShortLanes) {
      const Shorts transmittance = Max(Load(kShort, &block.transmittance[lane]), Zero(kShort));
      const auto byte = [&](size_t c) HWY_ATTR {
        const Shorts value = Load(kShort, &block.colour[c][lane]);
        const Shorts whole = value + MulFixedPoint15(value, And(is_closed, transmittance));
        return Clamp(hn::ShiftRight<4>(whole + Set(kShort, 8)), Zero(kShort), Set(kShort, 255));
      };
      const Shorts rest = MulFixedPoint15(AndNot(is_closed, transmittance), Set(kShort, 255));
      StoreInterleaved2(Or(byte(0), hn::ShiftLeft<8>(byte(1))), Or(byte(2), hn::ShiftLeft<8>(rest)), kShort,
                        &halves[2 * static_cast<size_t>(lane)]);
    }
    const ivec2 corner = origin + sample_in_tile(index, 0);
    for (int y = 0; y < 4; ++y)
      std::memcpy(&frame.layer.at(corner.x, corner.y + y), &halves[8 * static_cast<size_t>(y)], 4 * sizeof(Rgba));
  }
}

void blend_tile(SplatFrame& frame, ivec2 place, const SortedSplats& sorted) {
  const ivec2 origin = place * kSplatTileSide;
  if (sorted.entries.empty()) {
    for (int y = 0; y < kSplatTileSide; ++y)
      std::fill_n(&frame.layer.at(origin.x, origin.y + y), kSplatTileSide, pack_rgba(0, 0, 0));
    return;
  }
  SplatTile tile;
  for (SplatBlock& block : tile.blocks) {
    for (int lane = 0; lane < kBlockSamples; lane += kShortLanes) {
      Store(Set(kShort, INT16_MAX), kShort, &block.transmittance[lane]);
      for (BlockValues& channel : block.colour) Store(Zero(kShort), kShort, &channel[lane]);
    }
  }
  const bool uses_depth = load_occluders(frame, origin, sorted, tile) || frame.depth;
  if (uses_depth) tile.medians = {};
  store_layer(frame, origin, tile,
              uses_depth ? blend_sorted<true>(frame, origin, sorted.entries, tile)
                         : blend_sorted<false>(frame, origin, sorted.entries, tile));
  if (frame.depth) store_median_depths(frame, origin, sorted, tile);
}

}  // namespace
}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(blend_tile);

void blend_splat_tile(SplatFrame& frame, ivec2 tile, const SortedSplats& sorted) {
  HWY_DYNAMIC_DISPATCH(blend_tile)(frame, tile, sorted);
}

}  // namespace durer
#endif
