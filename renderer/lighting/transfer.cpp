#include "renderer/lighting/transfer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/lighting/transfer.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

using ShortTag = hn::CappedTag<int16_t, Lattice::kNodesPerBlock>;
/// The light's coefficients for each channel, as fractions of the maximum light, repeated for every side of a block.
using FixedLight = std::array<Transfer::Block, 3>;
using BlockSums = std::array<std::array<int16_t, Lattice::kNodesPerBlock>, 3>;

/// Computes the dot products in 15-bit fixed point, which is fast enough to saturate memory bandwidth where floats
/// would not.
HWY_INLINE void light_block(const Transfer& transfer, size_t block, const FixedLight& light, BlockSums& sums) {
  const ShortTag tag;
  for (size_t c = 0; c < 3; ++c) {
    const Transfer::Block& coefficients = transfer.channels[transfer.channels.size() == 1 ? 0 : c][block];
    for (size_t first = 0; first < Lattice::kNodesPerBlock; first += Lanes(tag)) {
      auto sum = Zero(tag);
      for (size_t i = 0; i < kHarmonics; ++i) {
#if HWY_TARGET == HWY_SCALAR
        const auto term = Set(tag, static_cast<int16_t>((coefficients[i][first] * light[c][i][first] + 0x4000) >> 15));
#else
        const auto term = MulFixedPoint15(LoadU(tag, &coefficients[i][first]), LoadU(tag, &light[c][i][first]));
#endif
        sum = SaturatedAdd(sum, term);
      }
      StoreU(sum, tag, &sums[c][first]);
    }
  }
}

HWY_INLINE Floats3 emission_of_sides(const vec3* emission) {
  std::array<Spilled<float>, 3> channels;
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int c = 0; c < 3; ++c) channels[c].lanes[lane] = emission[lane][c];
  }
  return {load(channels[0].lanes.data()), load(channels[1].lanes.data()), load(channels[2].lanes.data())};
}

}  // namespace

void relight_blocks(const Transfer& transfer, const FixedLight& light, size_t begin, size_t end, LatticeLight& result) {
  const auto steps = [](Floats fraction, float count) HWY_ATTR {
    const Floats kept = Clamp(fraction, splat(1e-12F), splat(0.999F));
    return round_small(kept * rough_inverse_sqrt(kept) * splat(count));
  };
  for (size_t block = begin; block < end; ++block) {
    uint32_t* packed = &result.packed[block * Lattice::kNodesPerBlock];
    BlockSums sums{};
    if (transfer.is_lit[block] != 0) {
      light_block(transfer, block, light, sums);
    } else if (transfer.emission.empty()) {
      std::fill_n(packed, Lattice::kNodesPerBlock, 0);
      continue;
    }
    for (size_t first = 0; first < Lattice::kNodesPerBlock; first += kLanes) {
      const auto channel = [&](size_t c) HWY_ATTR {
        return to_float(PromoteTo(kInt, LoadU(hn::Rebind<int16_t, IntTag>(), &sums[c][first])));
      };
      Floats3 fraction = Floats3{channel(0), channel(1), channel(2)} * splat(1 / Transfer::kUnit);
      if (!transfer.emission.empty())
        fraction = mul_add(emission_of_sides(&transfer.emission[block * Lattice::kNodesPerBlock + first]),
                           splat(1 / result.max_value), fraction);
      store(Or3(steps(fraction.x, LatticeLight::kSteps.x), hn::ShiftLeft<10>(steps(fraction.y, LatticeLight::kSteps.y)),
                hn::ShiftLeft<21>(steps(fraction.z, LatticeLight::kSteps.z))),
            packed + first);
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(relight_blocks);

namespace {

int16_t to_fixed(float fraction) {
  return static_cast<int16_t>(std::clamp(fraction, -1.0F, 1.0F) * Transfer::kUnit + std::copysign(0.5F, fraction));
}

}  // namespace

void Transfer::add_channel(std::span<const Harmonics> sides, ThreadPool& pool) {
  Buffer<Block>& blocks = channels.emplace_back(sides.size() / Lattice::kNodesPerBlock);
  is_lit.resize(blocks.size());
  pool.for_ranges(sides.size(), Lattice::kNodesPerBlock << 8, [&](size_t begin, size_t end) {
    for (size_t side = begin; side < end; ++side) {
      const size_t block = side / Lattice::kNodesPerBlock;
      for (size_t i = 0; i < kHarmonics; ++i)
        blocks[block][i][side % Lattice::kNodesPerBlock] = to_fixed(sides[side][i]);
      if (blocks[block][0][side % Lattice::kNodesPerBlock] != 0) is_lit[block] = 1;
    }
  });
}

Harmonics Transfer::at(uint32_t side, size_t channel) const {
  const Block& block = channels[channel % channels.size()][side / Lattice::kNodesPerBlock];
  Harmonics value{};
  for (size_t i = 0; i < kHarmonics; ++i)
    value[i] = static_cast<float>(block[i][side % Lattice::kNodesPerBlock]) / kUnit;
  return value;
}

void relight(const Transfer& transfer, const ColourHarmonics& light, LatticeLight& result, ThreadPool& pool) {
  // A surface facing a light gets four times the mean radiance, and bounces may double that.
  constexpr float kMaxOverMean = 8;
  constexpr float kMaxEmission = 8;
  result.lattice = transfer.lattice;
  result.packed.resize(transfer.lattice->side_count() + kVectorPadding, 0);
  result.max_value = kMaxOverMean * kConstantHarmonic * std::max({light[0][0], light[1][0], light[2][0], 1e-9F}) +
                     (transfer.emission.empty() ? 0 : kMaxEmission);
  std::array<Transfer::Block, 3> scaled{};
  for (size_t c = 0; c < 3; ++c) {
    for (size_t i = 0; i < kHarmonics; ++i) scaled[c][i].fill(to_fixed(light[c][i] / result.max_value));
  }
  const auto blocks = [&](size_t begin, size_t end) {
    HWY_DYNAMIC_DISPATCH(relight_blocks)(transfer, scaled, begin, end, result);
  };
  pool.for_ranges(transfer.is_lit.size(), 512, blocks, Priority::Frame);
}

}  // namespace durer
#endif
