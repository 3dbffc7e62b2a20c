// Upsamples the layer of splats, and composites it over an image.
#include "renderer/splat/splat_frame.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/splat/composite.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Averages each byte. The rounding alternates between the two passes of the filter, so that it has no bias.
template <bool kRoundsUp>
HWY_INLINE Ints average_bytes(Ints a, Ints b) {
  const Ints half_difference = And(hn::ShiftRight<1>(Xor(a, b)), splat(0x7F7F7F7F));
  return kRoundsUp ? Or(a, b) - half_difference : And(a, b) + half_difference;
}

void upsample_row(const SplatFrame& frame, int y, Rgba* row) {
  const Rgba* const above = frame.layer.row(y / 2);
  const Rgba* const below = frame.layer.row((y + 1) / 2);
  for (int x = 0; 2 * x < frame.job.size.x; x += kLanes) {
    const Ints left = average_bytes<true>(load(above + x), load(below + x));
    const Ints right = average_bytes<true>(load(above + x + 1), load(below + x + 1));
    StoreInterleaved2(BitCast(kUint, left), BitCast(kUint, average_bytes<false>(left, right)), kUint,
                      row + 2 * static_cast<size_t>(x));
  }
}

Rgba composite_pixel(Rgba layer, Rgba pixel) {
  const uint32_t share = channel_of(layer, 3) + channel_of(layer, 3) / 128;
  const auto channel = [&](int c) { return std::min(channel_of(layer, c) + channel_of(pixel, c) * share / 256, 255U); };
  return pack_rgba(channel(0), channel(1), channel(2));
}

void composite_row(const Rgba* layer, Rgba* pixels, int count) {
  int x = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::Repartition<uint8_t, IntTag> bytes;
  const hn::Repartition<uint16_t, IntTag> halves;
  for (; x + kLanes <= count; x += kLanes) {
    const Ints front = load(layer + x);
    if (all(equal(front, splat(pack_rgba(0, 0, 0))))) continue;
    const auto transmittance = hn::ShiftRight<24>(BitCast(kUint, front));
    const auto one_share = transmittance + hn::ShiftRight<7>(transmittance);
    const auto share = BitCast(halves, Or(one_share, hn::ShiftLeft<16>(one_share)));
    const auto back = BitCast(halves, load(pixels + x));
    const auto behind = Or(hn::ShiftRight<8>(And(back, Set(halves, 0xFF)) * share),
                           And(hn::ShiftRight<8>(back) * share, Set(halves, 0xFF00)));
    store(Or(BitCast(kInt, SaturatedAdd(BitCast(bytes, front), BitCast(bytes, behind))), splat(pack_rgba(0, 0, 0))),
          pixels + x);
  }
#endif
  for (; x < count; ++x) pixels[x] = composite_pixel(layer[x], pixels[x]);
}

}  // namespace
}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(upsample_row);
HWY_EXPORT(composite_row);

void upsample_splat_row(const SplatFrame& frame, int y, Rgba* row) {
  HWY_DYNAMIC_DISPATCH(upsample_row)(frame, y, row);
}

void composite_splat_row(const Rgba* layer, Rgba* pixels, int count) {
  HWY_DYNAMIC_DISPATCH(composite_row)(layer, pixels, count);
}

}  // namespace durer
#endif
