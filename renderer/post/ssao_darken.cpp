// Applies SSAO to an sRGB image. The rows between two rows of the grid are processed together, one vector of columns at
// a time. Such a block is skipped if it has no occlusion, and reads the depth buffer only if its cells lie across an
// edge.
#include <algorithm>

#include "renderer/post/ssao.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/ssao_darken.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Occlusion below this changes no pixel by half a step.
constexpr float kInvisibleDarkening = 0.004F;
/// Cells whose factors differ by less than this need no depth-aware weights.
constexpr float kSameFactor = 0.03F;
/// Depths within these fractions count as one surface, for a whole block and for one pixel.
constexpr float kSameBlockDepth = 0.02F;
constexpr float kSamePixelDepth = 0.004F;

/// Scaling light by f scales an sRGB value, plus 0.055, by f^(1 / 2.4). This returns what is lost, in 15-bit fixed
/// point.
HWY_INLINE Floats darkness_of(Floats factor) {
  constexpr float kOne = 32767;
  return polynomial(factor, 0.71F * kOne, -1.30F * kOne, 0.90F * kOne, -0.31F * kOne);
}

HWY_INLINE void darken_pixels(Floats darkness, Rgba* pixels) {
  constexpr int kOffset = 14;  // This is 0.055 in 8-bit steps.
  const Ints old = load(pixels);
  const Ints amount = round_small(darkness);
#if HWY_TARGET == HWY_SCALAR
  const auto scaled = [&](int shift) {
    const Ints byte = And(ShiftRightSame(old, shift), splat(255));
    return Max(byte - hn::ShiftRight<15>((byte + splat(kOffset)) * amount + splat(0x4000)), splat(0));
  };
  store(pack_bytes(scaled(0), scaled(8), scaled(16), splat(255)), pixels);
#else
  const hn::Repartition<int16_t, IntTag> halves;
  const hn::Repartition<uint8_t, IntTag> bytes;
  const auto lost = [&](Ints pairs, Ints amounts) HWY_ATTR {
    return BitCast(kInt, MulFixedPoint15(BitCast(halves, pairs) + Set(halves, kOffset), BitCast(halves, amounts)));
  };
  // Alpha has an amount of 0, and so stays as it is.
  const Ints loss =
      Or(lost(even_bytes(old), Or(amount, hn::ShiftLeft<16>(amount))), hn::ShiftLeft<8>(lost(odd_bytes(old), amount)));
  store(BitCast(kInt, SaturatedSub(BitCast(bytes, old), BitCast(bytes, loss))), pixels);
#endif
}

}  // namespace

/// Darkens the pixels of `area` that lie between rows `top` and `top + 1` of the bordered grid.
void darken_rows(const Plane<float>& depth, const Plane<float>& depths, const Plane<float>& shade, int step, int top,
                 const PixelRect& area, Image& image) {
  const int first_row = (top - 1) * step + step / 2;
  const int begin = std::max(first_row, area.first.y);
  const int end = std::min(first_row + step, area.end.y);
  const float per_pixel = 1 / static_cast<float>(step);
  const float first_cell = 1 - std::floor(static_cast<float>(step) / 2) * per_pixel + 1e-3F;
  const size_t stride = image.stride();
  const std::array shade_rows{shade.row(top), shade.row(top + 1)};
  const std::array depth_rows{depths.row(top), depths.row(top + 1)};
  const Floats lane = Iota(kFloat, 0);
  for (int x = area.first.x, last = area.end.x; x < last && begin < end; x += kLanes) {
    const Floats across = MulAdd(lane + splat(static_cast<float>(x)), splat(per_pixel), splat(first_cell));
    const Ints left = ConvertTo(kInt, across);
    const int first = GetLane(left);
    const auto order = IndicesFromVec(kFloat, Min(left - splat(first), splat(kLanes - 1)));
    const auto cells_of = [&](const std::array<const float*, 2>& rows) HWY_ATTR {
      const auto cell = [&](int k) HWY_ATTR { return TableLookupLanes(load(rows[k / 2] + first + k % 2), order); };
      return std::array<Floats, 4>{cell(0), cell(1), cell(2), cell(3)};
    };
    const auto lowest = [](const std::array<Floats, 4>& a) HWY_ATTR { return Min(Min(a[0], a[1]), Min(a[2], a[3])); };
    const auto highest = [](const std::array<Floats, 4>& a) HWY_ATTR { return Max(Max(a[0], a[1]), Max(a[2], a[3])); };
    const std::array<Floats, 4> factors = cells_of(shade_rows);
    if (none(lowest(factors) < splat(1 - kInvisibleDarkening))) continue;
    const std::array<Floats, 4> cell_depths = cells_of(depth_rows);
    const Mask is_edge = And(highest(factors) - lowest(factors) > splat(kSameFactor),
                             lowest(cell_depths) < highest(cell_depths) * splat(1 - kSameBlockDepth));
    const Floats weight_x = across - to_float(left);
    Rgba* pixels = &image.at(x, begin);
    float weight_y = static_cast<float>(begin - first_row) * per_pixel;
    if (none(is_edge)) {
      const Floats upper = darkness_of(mix(factors[0], factors[1], weight_x));
      const Floats lower = darkness_of(mix(factors[2], factors[3], weight_x));
      for (int y = begin; y < end; ++y, pixels += stride, weight_y += per_pixel)
        darken_pixels(Max(mix(upper, lower, splat(weight_y)), splat(0.0F)), pixels);
      continue;
    }
    for (int y = begin; y < end; ++y, pixels += stride, weight_y += per_pixel) {
      const Floats own = load(&depth.at(x, y));
      const Floats tolerance = MulAdd(own, splat(kSamePixelDepth), splat(1e-20F));
      Floats sum = splat(0.0F);
      Floats total = splat(0.0F);
      for (size_t k = 0; k < 4; ++k) {
        const Floats bilinear = MulAdd(k % 2 == 0 ? splat(1.0F) - weight_x : weight_x,
                                       splat(k < 2 ? 1 - weight_y : weight_y), splat(1e-3F));
        const Floats weight = bilinear * ApproximateReciprocal(Abs(cell_depths[k] - own) + tolerance);
        sum = MulAdd(factors[k], weight, sum);
        total = total + weight;
      }
      darken_pixels(IfThenElseZero(own > splat(0.0F), Max(darkness_of(sum / total), splat(0.0F))), pixels);
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(darken_rows);

void Ssao::darken(Image& image) {
  constexpr size_t kGridRowsPerTask = 4;
  const auto darken_range = [&](size_t begin, size_t end) {
    for (size_t top = begin; top < end; ++top)
      HWY_DYNAMIC_DISPATCH(darken_rows)(*depth_, depths_, shade_, step_, static_cast<int>(top), area_, image);
  };
  pool_.for_ranges(static_cast<size_t>(coarse_.distances.height) + 1, kGridRowsPerTask, darken_range, Priority::Frame);
}

}  // namespace durer
#endif
