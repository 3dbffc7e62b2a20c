// Bilinear filtering of packed texels, in 15-bit fixed point.
#if defined(DURER_RASTER_BILINEAR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_BILINEAR_INL_H
#undef DURER_RASTER_BILINEAR_INL_H
#else
#define DURER_RASTER_BILINEAR_INL_H
#endif

#include "renderer/core/colour-inl.h"
#include "renderer/core/gather-inl.h"
#include "renderer/raster/texture_filter.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// The first of two texels along one axis, and the weight of the second in the form that blend_halves() takes.
struct Footprint {
  Ints texel;
  Ints fraction;
};

/// Whatever `unit` holds, even NaN, the texel lies within the level.
HWY_INLINE Footprint footprint(Floats unit, Ints size, Wrap wrap) {
  if (HWY_UNLIKELY(wrap == Wrap::Mirror)) unit = Abs(NegMulAdd(Round(unit * splat(0.5F)), splat(2.0F), unit));
  const Ints end = hn::ShiftLeft<8>(size);
  Ints fixed =
      round_small(MulSub(wrap == Wrap::Repeat ? unit - Floor(unit) : saturate(unit), to_float(end), splat(128.0F)));
  if (wrap == Wrap::Repeat) {
    fixed = Min(fixed + And(BroadcastSignBit(fixed), end), end - splat(1));
  } else {
    fixed = Min(fixed, end - splat(256));
  }
  fixed = Max(fixed, splat(0));
  return {hn::ShiftRight<8>(fixed), fraction_of(fixed)};
}

/// `quad` has the upper left, upper right, lower left and lower right texels.
HWY_INLINE ChannelPairs filter_quad(const Floats4& quad, Ints weight_x, Ints weight_y) {
  const auto row = [&](Floats left, Floats right) HWY_ATTR {
    return blend_channels(split_channels(bits_as_int(left)), split_channels(bits_as_int(right)), weight_x);
  };
  return blend_channels(row(quad.x, quad.y), row(quad.z, quad.w), weight_y);
}

/// Converts filtered channels to red, green, blue and alpha in 0..1.
HWY_INLINE std::array<Floats, 4> to_unit_channels(const ChannelPairs& texels) {
  const auto low = [](Ints pairs) HWY_ATTR { return to_float(And(pairs, splat(0xFFFF))) * splat(1.0F / (255 * 128)); };
  const auto high = [](Ints pairs) HWY_ATTR { return to_float(hn::ShiftRight<16>(pairs)) * splat(1.0F / (255 * 128)); };
  return {low(texels.red_blue), low(texels.green_alpha), high(texels.red_blue), high(texels.green_alpha)};
}

HWY_INLINE std::array<Floats, 4> read_taps(const Rgba* texels, const Taps& taps, int at) {
  const Floats4 quad = gather_quads([&](int lane) HWY_ATTR {
    return load_two_pairs(texels + taps.upper[at + lane], texels + taps.lower[at + lane]);
  });
  return to_unit_channels(filter_quad(quad, load(&taps.weight_x[at]), load(&taps.weight_y[at])));
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
