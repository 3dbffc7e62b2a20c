#include "renderer/lighting/transfer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/lighting/transfer.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

template <bool kGrey>
HWY_INLINE Floats3 light_sides(const Transfer& transfer, size_t block, size_t first, const ColourHarmonics& light) {
  const std::array blocks{&transfer.channels[0][block], &transfer.channels[kGrey ? 0 : 1][block],
                          &transfer.channels[kGrey ? 0 : 2][block]};
  Floats3 sum = splat(vec3(0));
  for (size_t i = 0; i < kHarmonics; ++i) {
    const auto coefficient = [&](size_t c) HWY_ATTR {
      return to_float(PromoteTo(kInt, LoadU(hn::Rebind<int16_t, IntTag>(), &(*blocks[c])[i][first])));
    };
    const Floats red = coefficient(0);
    sum = mul_add(Floats3{red, kGrey ? red : coefficient(1), kGrey ? red : coefficient(2)},
                  splat(vec3(light[0][i], light[1][i], light[2][i])), sum);
  }
  return sum;
}

HWY_INLINE Floats3 glow_of_sides(const vec3* glow) {
  std::array<Spilled<float>, 3> channels;
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int c = 0; c < 3; ++c) channels[c].lanes[lane] = glow[lane][c];
  }
  return {load(channels[0].lanes.data()), load(channels[1].lanes.data()), load(channels[2].lanes.data())};
}

}  // namespace

/// `light` is scaled to give shares of result.most.
void relight_blocks(const Transfer& transfer, const ColourHarmonics& light, size_t begin, size_t end,
                    LatticeLight& result) {
  const auto steps = [](Floats share, float count) HWY_ATTR {
    const Floats kept = Clamp(share, splat(1e-12F), splat(0.999F));
    return round_small(kept * rough_inverse_sqrt(kept) * splat(count));
  };
  for (size_t side = begin * Lattice::kNodesPerBlock; side < end * Lattice::kNodesPerBlock; side += kLanes) {
    const size_t block = side / Lattice::kNodesPerBlock;
    const size_t first = side % Lattice::kNodesPerBlock;
    Floats3 sum = transfer.is_lit[block] == 0     ? splat(vec3(0))
                  : transfer.channels.size() == 1 ? light_sides<true>(transfer, block, first, light)
                                                  : light_sides<false>(transfer, block, first, light);
    if (!transfer.glow.empty()) sum = mul_add(glow_of_sides(&transfer.glow[side]), splat(1 / result.most), sum);
    store(Or3(steps(sum.x, LatticeLight::kSteps.x), hn::ShiftLeft<10>(steps(sum.y, LatticeLight::kSteps.y)),
              hn::ShiftLeft<21>(steps(sum.z, LatticeLight::kSteps.z))),
          &result.packed[side]);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(relight_blocks);

void Transfer::add_channel(std::span<const Harmonics> sides, ThreadPool& pool) {
  Buffer<Block>& blocks = channels.emplace_back(sides.size() / Lattice::kNodesPerBlock);
  is_lit.resize(blocks.size());
  pool.for_ranges(sides.size(), Lattice::kNodesPerBlock << 8, [&](size_t begin, size_t end) {
    for (size_t side = begin; side < end; ++side) {
      const size_t block = side / Lattice::kNodesPerBlock;
      for (size_t i = 0; i < kHarmonics; ++i) {
        const float value = std::clamp(sides[side][i], -1.0F, 1.0F) * kUnit;
        blocks[block][i][side % Lattice::kNodesPerBlock] = static_cast<int16_t>(value + std::copysign(0.5F, value));
      }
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
  // A surface facing a lamp gets four times the mean radiance, and bounces may double that.
  constexpr float kMostOverMean = 8;
  constexpr float kMostGlow = 8;
  result.lattice = transfer.lattice;
  result.packed.resize(transfer.lattice->side_count() + kVectorPadding, 0);
  result.most = kMostOverMean * kConstantHarmonic * std::max({light[0][0], light[1][0], light[2][0], 1e-9F}) +
                (transfer.glow.empty() ? 0 : kMostGlow);
  ColourHarmonics scaled{};
  for (size_t c = 0; c < 3; ++c) add_scaled(scaled[c], light[c], 1 / (Transfer::kUnit * result.most));
  const auto blocks = [&](size_t begin, size_t end) {
    HWY_DYNAMIC_DISPATCH(relight_blocks)(transfer, scaled, begin, end, result);
  };
  pool.for_ranges(transfer.is_lit.size(), 512, blocks, Priority::Frame);
}

}  // namespace durer
#endif
