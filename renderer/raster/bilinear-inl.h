// Bilinear filtering of packed texels, in 15-bit fixed point.
#if defined(DURER_RASTER_BILINEAR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_BILINEAR_INL_H
#undef DURER_RASTER_BILINEAR_INL_H
#else
#define DURER_RASTER_BILINEAR_INL_H
#endif

#include "renderer/core/gather-inl.h"
#include "renderer/raster/texture_filter.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// Converts the 8 fractional bits of a coordinate to the weight that blend_halves() takes.
HWY_INLINE Ints fraction_of(Ints fixed) { return And(fixed, splat(255)) * splat(0x00800080); }

/// Interpolates pairs of 15-bit numbers, two to a word. `fraction` is in 15-bit fixed point.
HWY_INLINE Ints blend_halves(Ints from, Ints to, Ints fraction) {
#if HWY_TARGET == HWY_SCALAR
  const auto half = [&](int shift) {
    const int32_t start = GetLane(from) >> shift & 0x7FFF;
    return (start + ((((GetLane(to) >> shift & 0x7FFF) - start) * (GetLane(fraction) & 0x7FFF) + 0x4000) >> 15))
           << shift;
  };
  return splat(half(0) | half(16));
#else
  const hn::Repartition<int16_t, IntTag> halves;
  const auto start = BitCast(halves, from);
  return BitCast(kInt, start + MulFixedPoint15(BitCast(halves, to) - start, BitCast(halves, fraction)));
#endif
}

HWY_INLINE std::array<Floats, 4> read_taps(const Rgba* texels, const Taps& taps, int at) {
  const Floats4 quad = gather_quads([&](int lane) HWY_ATTR {
    return load_two_pairs(texels + taps.upper[at + lane], texels + taps.lower[at + lane]);
  });
  // Two channels are filtered at a time, each in the upper bits of its half of the word.
  const auto filtered = [&](const auto& channels_of) HWY_ATTR {
    const auto row = [&](Floats left, Floats right) HWY_ATTR {
      return blend_halves(channels_of(bits_as_int(left)), channels_of(bits_as_int(right)), load(&taps.weight_x[at]));
    };
    return blend_halves(row(quad.x, quad.y), row(quad.z, quad.w), load(&taps.weight_y[at]));
  };
  const Ints red_blue = filtered([](Ints texel) HWY_ATTR { return And(hn::ShiftLeft<7>(texel), splat(0x7F807F80)); });
  const Ints green_alpha =
      filtered([](Ints texel) HWY_ATTR { return And(hn::ShiftRight<1>(texel), splat(0x7F807F80)); });
  const auto low = [](Ints pairs) HWY_ATTR { return to_float(And(pairs, splat(0xFFFF))) * splat(1.0F / (255 * 128)); };
  const auto high = [](Ints pairs) HWY_ATTR { return to_float(hn::ShiftRight<16>(pairs)) * splat(1.0F / (255 * 128)); };
  return {low(red_blue), low(green_alpha), high(red_blue), high(green_alpha)};
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
