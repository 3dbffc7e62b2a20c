// SIMD versions of colour.h. The curves are minimax polynomials, accurate enough for every byte to survive a round
// trip.
#if defined(DURER_CORE_COLOUR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_CORE_COLOUR_INL_H
#undef DURER_CORE_COLOUR_INL_H
#else
#define DURER_CORE_COLOUR_INL_H
#endif

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// Decodes sRGB values in 0..1. The error is below 0.06 of an 8-bit step.
HWY_INLINE Floats srgb_to_linear(Floats c) {
  const Floats curve = polynomial(c, 0.001046168F, 0.028406235F, 0.56036113F, 0.52652994F, -0.11680092F);
  return select(c < splat(0.04045F), c * splat(1 / 12.92F), curve);
}
HWY_INLINE Floats3 srgb_to_linear(const Floats3& c) {
  return {srgb_to_linear(c.x), srgb_to_linear(c.y), srgb_to_linear(c.z)};
}

/// Encodes any linear value as sRGB from 0 to 255. The error is below 0.3 of a step.
HWY_INLINE Floats linear_to_srgb_steps(Floats linear) {
  // The power curve lies above the linear segment near black and below it elsewhere, so a minimum selects between them.
  const Floats c = Max(linear, splat(0.0F));
  const Floats on_curve = Clamp(c, splat(0.0031308F), splat(1.0F));
  const Floats root = on_curve * rough_inverse_sqrt(on_curve);
  const Floats curve = polynomial(root, -9.4368765F, 369.22197F, -240.96445F, 214.94247F, -78.953519F);
  return Min(c * splat(12.92F * 255), curve);
}
HWY_INLINE Ints linear_to_srgb_byte(Floats linear) { return round_small(linear_to_srgb_steps(linear)); }

HWY_INLINE Ints pack_bytes(Ints r, Ints g, Ints b, Ints a) {
  return Or(Or3(r, hn::ShiftLeft<8>(g), hn::ShiftLeft<16>(b)), hn::ShiftLeft<24>(a));
}

HWY_INLINE Ints encode_pixels(const Floats3& linear, Ints alpha) {
  return pack_bytes(linear_to_srgb_byte(linear.x), linear_to_srgb_byte(linear.y), linear_to_srgb_byte(linear.z), alpha);
}

/// Extracts one channel of packed pixels, scaled to 0..1.
template <int kChannel>
HWY_INLINE Floats unpack_channel(Ints pixels) {
  return to_float(And(hn::ShiftRight<8 * kChannel>(pixels), splat(255))) * splat(1 / 255.0F);
}

HWY_INLINE Floats3 decode_pixels(Ints pixels) {
  return srgb_to_linear(Floats3{unpack_channel<0>(pixels), unpack_channel<1>(pixels), unpack_channel<2>(pixels)});
}

HWY_INLINE Ints even_bytes(Ints word) { return And(word, splat(0x00FF00FF)); }
HWY_INLINE Ints odd_bytes(Ints word) { return And(hn::ShiftRight<8>(word), splat(0x00FF00FF)); }

/// Interpolates two bytes at once, one in each half of the word. The results are scaled by 256.
HWY_INLINE Ints blend_pairs(Ints from, Ints to, Ints fraction) {
  return (to - from) * fraction + hn::ShiftLeft<8>(from);
}
HWY_INLINE Ints back_to_bytes(Ints pairs) { return odd_bytes(pairs + splat(0x00800080)); }

/// Interpolates packed pixels. `fraction` is the weight of `to`, in 256ths.
HWY_INLINE Ints blend_pixels(Ints from, Ints to, Ints fraction) {
  return Or(back_to_bytes(blend_pairs(even_bytes(from), even_bytes(to), fraction)),
            hn::ShiftLeft<8>(back_to_bytes(blend_pairs(odd_bytes(from), odd_bytes(to), fraction))));
}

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

/// Packed pixels as two pairs of 15-bit channels, each of which is its byte times 128.
struct ChannelPairs {
  Ints red_blue;
  Ints green_alpha;
};

HWY_INLINE ChannelPairs split_channels(Ints pixels) {
  return {And(hn::ShiftLeft<7>(pixels), splat(0x7F807F80)), And(hn::ShiftRight<1>(pixels), splat(0x7F807F80))};
}
HWY_INLINE ChannelPairs blend_channels(const ChannelPairs& from, const ChannelPairs& to, Ints fraction) {
  return {blend_halves(from.red_blue, to.red_blue, fraction), blend_halves(from.green_alpha, to.green_alpha, fraction)};
}
HWY_INLINE Ints join_channels(const ChannelPairs& pairs) {
  const Ints half = splat(0x00400040);
  return Or(And(hn::ShiftRight<7>(pairs.red_blue + half), splat(0x00FF00FF)),
            AndNot(splat(0x00FF00FF), hn::ShiftLeft<1>(pairs.green_alpha + half)));
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
