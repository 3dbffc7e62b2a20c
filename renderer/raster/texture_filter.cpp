#include "renderer/raster/texture_filter.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/texture_filter.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

struct Level {
  Ints width;
  Ints height;
  Ints offset;
};

HWY_INLINE Level level_of(const Texture& texture, Ints index) {
  const int32_t first = GetLane(index);
  if (all(equal(index, splat(first)))) {
    return {splat(texture.widths()[first]), splat(texture.heights()[first]), splat(texture.offsets()[first])};
  }
  // A vector of levels is one load and a shuffle, where a gather would be many times slower.
  const auto look_up = [&, are_fine = all(less(index, splat(kLanes)))](const int32_t* table) HWY_ATTR {
    return are_fine ? TableLookupLanes(load(table), IndicesFromVec(kInt, index)) : GatherIndex(kInt, table, index);
  };
  return {look_up(texture.widths()), look_up(texture.heights()), look_up(texture.offsets())};
}

/// The first of two texels along one axis, and the second one's share, as blend_halves() takes it.
struct Footprint {
  Ints texel;
  Ints share;
};

/// Whatever `unit` holds, even NaN, the texel lies within the level.
HWY_INLINE Footprint footprint(Floats unit, Ints size, bool clamp) {
  const Ints end = hn::ShiftLeft<8>(size);
  Ints fixed = round_small(MulSub(unit, to_float(end), splat(128.0F)));
  if (clamp) {
    fixed = Min(fixed, end - splat(256));
  } else {
    fixed = Min(fixed + And(BroadcastSignBit(fixed), end), end - splat(1));
  }
  fixed = Max(fixed, splat(0));
  return {hn::ShiftRight<8>(fixed), And(fixed, splat(255)) * splat(0x00800080)};
}

/// Where each pixel of a batch reads. Finding all of these first lets the loads that follow overlap.
struct alignas(64) Taps {
  std::array<int32_t, FragmentBatch::kCapacity> upper;
  std::array<int32_t, FragmentBatch::kCapacity> lower;
  std::array<int32_t, FragmentBatch::kCapacity> share_x;
  std::array<int32_t, FragmentBatch::kCapacity> share_y;
};

HWY_INLINE void find_taps(const TextureMap& map, const FragmentBatch& batch, int at, Ints level_index, Taps& taps) {
  Floats u = MulAdd(load(&batch.uv[0][at]), splat(map.scale.x), splat(map.offset.x));
  Floats down = NegMulAdd(load(&batch.uv[1][at]), splat(map.scale.y), splat(1 - map.offset.y));
  u = map.clamp ? saturate(u) : u - Floor(u);
  down = map.clamp ? saturate(down) : down - Floor(down);
  const Level level = level_of(*map.texture, level_index);
  const Footprint x = footprint(u, level.width, map.clamp);
  const Footprint y = footprint(down, level.height, map.clamp);
  const Ints stride = level.width + splat(1);
  const Ints upper = level.offset + y.texel * stride + x.texel;
  store(upper, &taps.upper[at]);
  store(upper + stride, &taps.lower[at]);
  store(x.share, &taps.share_x[at]);
  store(y.share, &taps.share_y[at]);
}

/// Each word is two numbers of 15 bits, and `share` is in 15-bit fixed point.
HWY_INLINE Ints blend_halves(Ints from, Ints to, Ints share) {
#if HWY_TARGET == HWY_SCALAR
  const auto half = [&](int shift) {
    const int32_t start = GetLane(from) >> shift & 0x7FFF;
    return (start + ((((GetLane(to) >> shift & 0x7FFF) - start) * (GetLane(share) & 0x7FFF) + 0x4000) >> 15)) << shift;
  };
  return splat(half(0) | half(16));
#else
  const hn::Repartition<int16_t, IntTag> halves;
  const auto start = BitCast(halves, from);
  return BitCast(kInt, start + MulFixedPoint15(BitCast(halves, to) - start, BitCast(halves, share)));
#endif
}

HWY_INLINE std::array<Floats, 4> read_taps(const Rgba* texels, const Taps& taps, int at) {
  const Floats4 quad = gather_quads([&](int lane) HWY_ATTR {
    return load_two_pairs(texels + taps.upper[at + lane], texels + taps.lower[at + lane]);
  });
  // Two channels at a time, each in the upper bits of its half of the word.
  const auto filtered = [&](const auto& channels_of) HWY_ATTR {
    const auto row = [&](Floats left, Floats right) HWY_ATTR {
      return blend_halves(channels_of(bits_as_int(left)), channels_of(bits_as_int(right)), load(&taps.share_x[at]));
    };
    return blend_halves(row(quad.x, quad.y), row(quad.z, quad.w), load(&taps.share_y[at]));
  };
  const Ints red_blue = filtered([](Ints texel) HWY_ATTR { return And(hn::ShiftLeft<7>(texel), splat(0x7F807F80)); });
  const Ints green_alpha =
      filtered([](Ints texel) HWY_ATTR { return And(hn::ShiftRight<1>(texel), splat(0x7F807F80)); });
  const auto low = [](Ints pairs) HWY_ATTR { return to_float(And(pairs, splat(0xFFFF))) * splat(1.0F / (255 * 128)); };
  const auto high = [](Ints pairs) HWY_ATTR { return to_float(hn::ShiftRight<16>(pairs)) * splat(1.0F / (255 * 128)); };
  return {low(red_blue), low(green_alpha), high(red_blue), high(green_alpha)};
}

/// The square of the longer side, in texels, of what a pixel covers.
HWY_INLINE Floats squared_footprint(const vec2& texels_per_uv, const FragmentBatch& batch, int at) {
  const Floats ux = load(&batch.uv_per_x[0][at]) * splat(texels_per_uv.x);
  const Floats vx = load(&batch.uv_per_x[1][at]) * splat(texels_per_uv.y);
  const Floats uy = load(&batch.uv_per_y[0][at]) * splat(texels_per_uv.x);
  const Floats vy = load(&batch.uv_per_y[1][at]) * splat(texels_per_uv.y);
  return Max(MulAdd(ux, ux, vx * vx), MulAdd(uy, uy, vy * vy));
}

}  // namespace

void sample_batch(const TextureMap& map, const TextureFilter& filter, const FragmentBatch& batch, Texels& texels) {
  const Texture& texture = *map.texture;
  const vec2 texels_per_uv =
      vec2(texture.size()) * map.scale * (filter.level_bias == 0 ? 1 : std::exp2(filter.level_bias));
  const Ints last_level = splat(texture.levels() - 1);
  Taps taps;
  Taps coarser_taps;
  FragmentBatch::Values coarser_share;
  for (int at = 0; at < batch.count; at += kLanes) {
    // A float's bits, read as an integer, are its logarithm with straight lines between the powers of two.
    const Ints twice_level =
        Max(bits_as_int(Abs(squared_footprint(texels_per_uv, batch, at))) - splat(127 << 23), splat(0));
    if (!filter.trilinear) {
      find_taps(map, batch, at, Min(hn::ShiftRight<24>(twice_level + splat(1 << 23)), last_level), taps);
      continue;
    }
    const Ints finer = hn::ShiftRight<24>(twice_level);
    find_taps(map, batch, at, Min(finer, last_level), taps);
    find_taps(map, batch, at, Min(finer + splat(1), last_level), coarser_taps);
    store(to_float(And(twice_level, splat(0xFFFFFF))) * splat(0x1p-24F), &coarser_share[at]);
  }

  for (int at = 0; at < batch.count; at += kLanes) {
    std::array<Floats, 4> value = read_taps(texture.texels(), taps, at);
    if (filter.trilinear && !none(load(&coarser_share[at]) > splat(0.0F))) {
      const std::array<Floats, 4> coarser = read_taps(texture.texels(), coarser_taps, at);
      for (size_t c = 0; c < 4; ++c) value[c] = mix(value[c], coarser[c], load(&coarser_share[at]));
    }
    for (size_t c = 0; c < 4; ++c) store(value[c], &texels.channels[c][at]);
  }

  if (map.base == 0 && map.gain == 1) return;
  for (int at = 0; at < batch.count; at += kLanes) {
    for (size_t c = 0; c < 3; ++c) {
      store(saturate(MulAdd(load(&texels.channels[c][at]), splat(map.gain), splat(map.base))), &texels.channels[c][at]);
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(sample_batch);

void sample_texture(const TextureMap& map, const TextureFilter& filter, const FragmentBatch& batch, Texels& texels) {
  HWY_DYNAMIC_DISPATCH(sample_batch)(map, filter, batch, texels);
}

}  // namespace durer
#endif
