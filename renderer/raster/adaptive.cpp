// Adaptive supersampling (after Mitchell, 1987). Most blocks of an image are smooth and converge after two samples, so
// only edges and fine textures pay for all sixteen.
#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/adaptive.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

constexpr int kSide = TileSamples::kBlockSide;
/// A block has converged once the standard error of its worst pixel is below this. Brightness is the square root of
/// linear light, which is close enough to sRGB.
constexpr float kSettledError = 2.5F / 255;
/// A difference in brightness of this size counts as an edge.
constexpr float kEdgeStep = 16.0F / 255;
constexpr int kSamplesAtEdges = 8;
/// An edge along the tile's border cannot be seen from inside it.
constexpr int kSamplesAtBorder = 4;
constexpr float kNearerThanAll = 4;

/// Calls visit(offset) for each packet of a block.
template <class Visit>
HWY_INLINE void for_each_packet(size_t block, const Visit& visit) {
  const ivec2 first = ivec2(block % TileSamples::kBlocksAcross, block / TileSamples::kBlocksAcross) * kSide;
  for (int y = 0; y < kSide; y += kPacketHeight) {
    for (int x = 0; x < kSide; x += kPacketWidth) visit(offset_of(first.x + x, first.y + y));
  }
}

HWY_INLINE Floats sample_at(const Tile& tile, size_t channel, int offset, Floats max_value) {
  return Min(load(&tile.linear[channel][offset]), max_value);
}

void start_block(size_t index, Floats max_value, Tile& tile) {
  TileSamples& samples = tile.samples;
  Floats darkest = splat(std::numeric_limits<float>::max());
  Floats brightest = splat(0.0F);
  for_each_packet(index, [&](int offset) HWY_ATTR {
    Floats sum = splat(1e-8F);
    for (size_t c = 0; c < 4; ++c) {
      const Floats value = sample_at(tile, c, offset, max_value);
      store(value, &samples.light[c][offset]);
      sum = MulAdd(value, splat(c == 3 ? 0.05F : 0.33F), sum);
    }
    darkest = Min(darkest, sum);
    brightest = Max(brightest, sum);
    store(splat(0.0F), &samples.squared_deviations[offset]);
    store(splat(0.0F), &samples.start_depth[offset]);
    store(load(&tile.visible.depth[offset]), &samples.first_depth[offset]);
  });
  samples.blocks[index] = {1, 2, false, std::sqrt(GetLane(MinOfLanes(kFloat, darkest))),
                           std::sqrt(GetLane(MaxOfLanes(kFloat, brightest)))};
}

/// Finds edges within a block, and between two uniform blocks.
void find_edges(size_t count, TileSamples& samples) {
  constexpr size_t kAcross = TileSamples::kBlocksAcross;
  const auto is_even = [](const TileSamples::Block& block) { return block.brightest - block.darkest < kEdgeStep; };
  for (size_t i = 0; i < count; ++i) {
    TileSamples::Block& block = samples.blocks[i];
    const bool is_at_border = i < kAcross || i + kAcross >= count || i % kAcross == 0 || i % kAcross == kAcross - 1;
    block.min_samples = std::max(block.min_samples, !is_even(block) ? kSamplesAtEdges
                                                    : is_at_border  ? kSamplesAtBorder
                                                                    : 0);
    for (const size_t next : {i % kAcross + 1 < kAcross ? i + 1 : count, i + kAcross}) {
      if (next >= count || !is_even(block) || !is_even(samples.blocks[next])) continue;
      TileSamples::Block& other = samples.blocks[next];
      if (std::max(block.darkest - other.brightest, other.darkest - block.brightest) > kEdgeStep / 2)
        block.min_samples = other.min_samples = kSamplesAtEdges;
    }
  }
}

void add_to_block(size_t index, Floats max_value, Tile& tile) {
  TileSamples& samples = tile.samples;
  TileSamples::Block& block = samples.blocks[index];
  const Floats fraction = splat(1 / static_cast<float>(block.samples++));
  const Floats allowed = splat(kSettledError * kSettledError * static_cast<float>(block.samples * block.samples));
  bool is_sure = true;
  for_each_packet(index, [&](int offset) HWY_ATTR {
    Floats change = splat(0.0F);
    Floats level = splat(1e-3F);
    for (size_t c = 0; c < 4; ++c) {
      const Floats value = sample_at(tile, c, offset, max_value);
      const Floats sum = load(&samples.light[c][offset]);
      change = Max(change, Abs(NegMulAdd(sum, fraction, value)));
      if (c < 3) level = Max(level, MulAdd(sum, fraction, value));
      store(sum + value, &samples.light[c][offset]);
    }
    // The difference of two roots, squared, is about the difference squared over twice the sum.
    const Floats deviations = load(&samples.squared_deviations[offset]) + change * change / (level + level);
    store(deviations, &samples.squared_deviations[offset]);
    is_sure &= none(deviations > allowed);
  });
  // The samples are evenly distributed only when their count is a power of two.
  block.is_settled = is_sure && block.samples >= block.min_samples && (block.samples & (block.samples - 1)) == 0;
  if (block.is_settled)
    for_each_packet(index, [&](int offset) HWY_ATTR { store(splat(kNearerThanAll), &samples.start_depth[offset]); });
}

void resolve_block(size_t index, Tile& tile) {
  const TileSamples& samples = tile.samples;
  const Floats fraction = splat(1 / static_cast<float>(samples.blocks[index].samples));
  for_each_packet(index, [&](int offset) HWY_ATTR {
    for (size_t c = 0; c < 4; ++c) store(load(&samples.light[c][offset]) * fraction, &tile.linear[c][offset]);
    store(load(&samples.first_depth[offset]), &tile.visible.depth[offset]);
  });
}

}  // namespace

bool add_tile_sample(const Frame& frame, Tile& tile) {
  const auto count = static_cast<size_t>(divide_up(tile.size.y, kSide)) * TileSamples::kBlocksAcross;
  const Floats max_value = splat(frame.job.clamps_samples ? 1 : std::numeric_limits<float>::max());
  bool wants_more = false;
  for (size_t i = 0; i < count; ++i) {
    if (tile.sample == 0) start_block(i, max_value, tile);
    if (tile.sample > 0 && !tile.samples.blocks[i].is_settled) add_to_block(i, max_value, tile);
    wants_more |= !tile.samples.blocks[i].is_settled;
  }
  if (tile.sample == 0) find_edges(count, tile.samples);
  if (wants_more && tile.sample + 1 < kAdaptiveSamples) return true;
  for (size_t i = 0; i < count; ++i) resolve_block(i, tile);
  return false;
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(add_tile_sample);

void begin_sample(int index, Tile& tile) {
  // The sample offsets, in 32nds of a pixel. Each is followed by its negation. No two share a row or a column, and the
  // first 2, 4 and 8 are also well distributed.
  static constexpr std::array<std::array<int, 2>, kAdaptiveSamples / 2> kPlaces{
      {{5, 11}, {-11, 5}, {3, -3}, {13, 13}, {9, 1}, {7, -15}, {15, 7}, {1, -9}}};
  const auto [x, y] = kPlaces[static_cast<size_t>(index / 2)];
  tile.sample = index;
  tile.jitter = ivec2(x, y) * (index % 2 == 0 ? kSubpixels / 32 : -kSubpixels / 32);
}

bool add_sample(const Frame& frame, Tile& tile) { return HWY_DYNAMIC_DISPATCH(add_tile_sample)(frame, tile); }

}  // namespace durer
#endif
