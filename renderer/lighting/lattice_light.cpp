#include "renderer/lighting/lattice_light.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/lighting/lattice_light.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"
#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Unpacks the channels without shifting them, so each is too large by a power of two. Blue also keeps the bits below
/// it.
HWY_INLINE Floats3 unshifted(Floats word) {
  const Ints bits = bits_as_int(word);
  return {to_float(And(bits, splat(0x3FF))), to_float(And(bits, splat(0x1FFC00))), to_float(bits)};
}

HWY_INLINE Floats3 blend(const Floats3& from, const Floats3& to, Floats fraction) {
  return mul_add(to - from, fraction, from);
}

/// The four nodes around each pixel, and where between them it lies. Finding all of these first keeps the chains of
/// arithmetic short, and lets the loads that follow overlap.
struct alignas(64) Cells {
  using Indices = std::array<uint32_t, FragmentBatch::kCapacity>;
  Indices upper;
  Indices lower;
  /// Without a grid, the nodes are `upper` twice, `lower` and this one. With a grid, this is 0.
  Indices last;
  /// The patch's shape, which is 0 where there is no grid.
  Indices shape;
  FragmentBatch::Values down;
  FragmentBatch::Values across;
};

HWY_INLINE void find_cell(const Floats4& patch, Ints side, Floats of_1, Floats of_2, Cells& cells, int at) {
  const Ints shape = bits_as_int(patch.w);
  const Floats of_0 = splat(1.0F) - of_1 - of_2;
  const Mask from_0 = less(shape, splat(1 << 24));
  const Mask from_1 = less(shape, splat(2 << 24));
  const Floats s = splat(1.0F) - select(from_0, of_0, select(from_1, of_1, of_2));
  const Floats t = select(from_0, of_2, select(from_1, of_0, of_1)) / Max(s, splat(1e-9F));
  const Floats rows = Max(to_float(And(shape, splat(Patch::kMaxCells))), splat(1.0F));
  const Floats columns = Max(to_float(And(hn::ShiftRight<12>(shape), splat(Patch::kMaxCells))), splat(1.0F));
  // This compares instead of clamping, so that even NaN gives a valid node.
  const auto within = [](Floats fraction)
                          HWY_ATTR { return IfThenElseZero(fraction > splat(0.0F), Min(fraction, splat(0.999999F))); };
  const Floats down = within(s) * rows;
  const Floats across = within(t) * columns;
  const Floats row = Floor(down);
  const Floats column = Floor(across);
  const Floats stride = columns + splat(1.0F);
  const Ints upper = bits_as_int(patch.x) + side + round_small(MulAdd(row, stride, column));
  const Mask has_no_grid = equal(shape, splat(0));
  store(upper, &cells.upper[at]);
  store(select(has_no_grid, bits_as_int(patch.y) + side, upper + round_small(stride)), &cells.lower[at]);
  store(select(has_no_grid, bits_as_int(patch.z) + side, splat(0)), &cells.last[at]);
  store(shape, &cells.shape[at]);
  store(down - row, &cells.down[at]);
  store(across - column, &cells.across[at]);
}

HWY_INLINE Floats3 read_cell(const uint32_t* packed, const Cells& cells, int at) {
  Floats4 words = gather_quads([&](int lane) HWY_ATTR {
    return load_two_pairs(packed + cells.upper[at + lane], packed + cells.lower[at + lane]);
  });
  if (const Mask has_no_grid = equal(load(&cells.shape[at]), splat(0)); !none(has_no_grid)) {
    const Floats4 last = gather_quads([&](int lane) HWY_ATTR { return load_quad(packed + cells.last[at + lane]); });
    words.y = select(has_no_grid, words.x, words.y);
    words.w = select(has_no_grid, last.x, words.w);
  }
  const Floats across = load(&cells.across[at]);
  const Floats3 root = blend(blend(unshifted(words.x), unshifted(words.y), across),
                             blend(unshifted(words.z), unshifted(words.w), across), load(&cells.down[at]));
  return root * root;
}

}  // namespace

void look_up_light(const LatticeLight& source, FragmentBatch& batch, const vec3& tint, bool is_exact) {
  const Patch* patches = source.lattice->patches.data();
  const auto patch_at = [&](int pixel) HWY_ATTR {
    return load_quad(patches + (batch.triangle[pixel] & ~FragmentBatch::kBackFace));
  };
  const auto side_of = [back = splat(source.lattice->node_count)](Ints triangle)
                           HWY_ATTR { return And(BroadcastSignBit(triangle), back); };
  const auto& weights = batch.corner_weight;
  const int count = batch.count;
  // For the first `shared` pixels, one vector serves several packets. It has one lane for each 2x2 quad, or for each
  // pair if a packet is a single row.
  constexpr int kPackets = kPacketHeight > 1 ? 4 : 2;
  const int shared = kLanes > 1 && batch.is_uniform && !is_exact ? count & -(kPackets * kLanes) : 0;
  const Ints lanes = Iota(kInt, 0);
  const Mask is_upper = equal(And(lanes, splat(kPacketWidth)), splat(0));
  Cells cells;
  for (int i = 0; i < shared; i += kPackets * kLanes) {
    const auto merged = [&](const auto& values) HWY_ATTR {
      const auto pair = [&](int at) HWY_ATTR { return OddEven(load(&values[at + kLanes]), load(&values[at])); };
      return select(is_upper, pair(i), pair(i + (kPackets - 2) * kLanes));
    };
    const auto patch_of = [&](int lane)
                              HWY_ATTR { return patch_at(i + (lane % 2 + lane / kPacketWidth % 2 * 2) * kLanes); };
    find_cell(gather_quads(patch_of), side_of(merged(batch.triangle)), merged(weights[1]), merged(weights[2]), cells,
              i);
  }
  for (int i = shared; i < count; i += kLanes) {
    find_cell(gather_quads([&](int lane) HWY_ATTR { return patch_at(i + lane); }), side_of(load(&batch.triangle[i])),
              load(&weights[1][i]), load(&weights[2][i]), cells, i);
  }

  const uint32_t* packed = source.packed.data();
  const vec3 whole = LatticeLight::kSteps * vec3(1, 0x1p10F, 0x1p21F);
  const Floats3 scale = splat(tint * source.max_value / (whole * whole));
  for (int i = 0; i < shared; i += kPackets * kLanes) {
    const Floats3 light = read_cell(packed, cells, i) * scale;
    for (int packet = 0; packet < kPackets; ++packet) {
      const auto own = IndicesFromVec(
          kFloat, AndNot(splat(1 + kPacketWidth), lanes) + splat(packet % 2 + packet / 2 * kPacketWidth));
      store3({TableLookupLanes(light.x, own), TableLookupLanes(light.y, own), TableLookupLanes(light.z, own)},
             batch.radiance, i + packet * kLanes);
    }
  }
  for (int i = shared; i < count; i += kLanes) store3(read_cell(packed, cells, i) * scale, batch.radiance, i);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(look_up_light);

void LatticeLight::look_up(FragmentBatch& batch, const vec3& tint, bool is_exact) const {
  HWY_DYNAMIC_DISPATCH(look_up_light)(*this, batch, tint, is_exact);
}

LatticeLight pack_light(std::shared_ptr<const Lattice> lattice, std::span<const vec3> light) {
  constexpr float kMaxOverMean = 64;
  double sum = 0;
  double lit = 0;
  float max_value = 0;
  for (const vec3& value : light) {
    sum += brightest(value);
    lit += brightest(value) > 0 ? 1 : 0;
    max_value = std::max(max_value, brightest(value));
  }
  // A few nodes next to an emitter must not take all the precision.
  LatticeLight result{
      std::move(lattice), {}, lit > 0 ? std::min(max_value, kMaxOverMean * static_cast<float>(sum / lit)) : 1};
  result.packed.resize(light.size() + kVectorPadding, 0);
  for (size_t i = 0; i < light.size(); ++i) {
    const glm::uvec3 steps(glm::sqrt(glm::clamp(light[i] / result.max_value, 0.0F, 1.0F)) * LatticeLight::kSteps +
                           0.5F);
    result.packed[i] = steps.r | steps.g << 10 | steps.b << 21;
  }
  return result;
}

}  // namespace durer
#endif
