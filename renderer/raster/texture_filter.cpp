#include "renderer/raster/texture_filter.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/texture_filter.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/bilinear-inl.h"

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
  // A table lookup is one load and a shuffle here, whereas a gather would be many times slower.
  const auto look_up = [&, are_fine = all(less(index, splat(kLanes)))](const int32_t* table) HWY_ATTR {
    return are_fine ? TableLookupLanes(load(table), IndicesFromVec(kInt, index)) : GatherIndex(kInt, table, index);
  };
  return {look_up(texture.widths()), look_up(texture.heights()), look_up(texture.offsets())};
}

/// Computes the taps of a batch. `kPlain` is for the common map that has no transform and repeats in both directions.
template <bool kPlain>
class TapFinder {
 public:
  TapFinder(const TextureMap& map, const TextureFilter& filter, const UvValues& coordinates)
      : texture_(*map.texture), transform_(map.transform), sampler_(map.sampler), coordinates_(coordinates) {
    const vec2 texels = vec2(texture_.size()) * (filter.level_bias == 0 ? 1 : std::exp2(filter.level_bias));
    to_texels_ = glm::mat2(transform_[0] * texels, transform_[1] * texels);
  }

  /// Returns twice the mip level, in 23-bit fixed point. A float's bits, read as an integer, are a piecewise linear
  /// approximation of its logarithm.
  [[nodiscard]] HWY_INLINE Ints twice_level(int at) const {
    const Floats longer = Max(squared_texels(coordinates_.per_x, at), squared_texels(coordinates_.per_y, at));
    return Max(bits_as_int(Abs(longer)) - splat(127 << 23), splat(0));
  }

  HWY_INLINE void find(int at, Ints level_index, Taps& taps) const {
    const Floats u = load(&coordinates_.uv[0][at]);
    const Floats v = load(&coordinates_.uv[1][at]);
    const auto row = [&](int axis) HWY_ATTR {
      return MulAdd(u, splat(transform_[0][axis]), MulAdd(v, splat(transform_[1][axis]), splat(transform_[2][axis])));
    };
    const Level level = level_of(texture_, Min(level_index, splat(texture_.levels() - 1)));
    Footprint x = footprint(kPlain ? u : row(0), level.width, kPlain ? Wrap::Repeat : sampler_.wrap[0]);
    Footprint y =
        footprint(splat(1.0F) - (kPlain ? v : row(1)), level.height, kPlain ? Wrap::Repeat : sampler_.wrap[1]);
    if (!kPlain && sampler_.magnifies_nearest) {
      const Mask is_magnified = equal(twice_level(at), splat(0));
      for (Footprint* axis : {&x, &y})
        axis->fraction =
            select(is_magnified, select(less(axis->fraction, fraction_of(splat(128))), splat(0), splat(0x7FFF7FFF)),
                   axis->fraction);
    }
    const Ints stride = level.width + splat(1);
    const Ints upper = level.offset + y.texel * stride + x.texel;
    store(upper, &taps.upper[at]);
    store(upper + stride, &taps.lower[at]);
    store(x.fraction, &taps.weight_x[at]);
    store(y.fraction, &taps.weight_y[at]);
  }

 private:
  [[nodiscard]] HWY_INLINE Floats squared_texels(const std::array<FragmentBatch::Values, 2>& step, int at) const {
    const Floats u = load(&step[0][at]);
    const Floats v = load(&step[1][at]);
    const Floats x =
        kPlain ? u * splat(to_texels_[0].x) : MulAdd(u, splat(to_texels_[0].x), v * splat(to_texels_[1].x));
    const Floats y =
        kPlain ? v * splat(to_texels_[1].y) : MulAdd(u, splat(to_texels_[0].y), v * splat(to_texels_[1].y));
    return MulAdd(x, x, y * y);
  }

  const Texture& texture_;
  glm::mat3x2 transform_;
  TextureSampler sampler_;
  const UvValues& coordinates_;
  glm::mat2 to_texels_;
};

template <bool kPlain>
void find_batch_taps(const TextureMap& map, const TextureFilter& filter, const UvValues& coordinates, int count,
                     TextureTaps& taps) {
  const TapFinder<kPlain> finder(map, filter, coordinates);
  const bool is_trilinear = taps.is_trilinear = filter.trilinear;
  for (int at = 0; at < count; at += kLanes) {
    const Ints twice_level = finder.twice_level(at);
    if (!is_trilinear) {
      finder.find(at, hn::ShiftRight<24>(twice_level + splat(1 << 23)), taps.finer);
      continue;
    }
    const Ints finer = hn::ShiftRight<24>(twice_level);
    finder.find(at, finer, taps.finer);
    finder.find(at, finer + splat(1), taps.coarser);
    store(to_float(And(twice_level, splat(0xFFFFFF))) * splat(0x1p-24F), &taps.coarser_weight[at]);
  }
}

}  // namespace

void locate_batch(const TextureMap& map, const TextureFilter& filter, const UvValues& coordinates, int count,
                  TextureTaps& taps) {
  const bool is_plain = map.transform == glm::mat3x2(1) && map.sampler == TextureSampler{};
  (is_plain ? find_batch_taps<true> : find_batch_taps<false>)(map, filter, coordinates, count, taps);
}

void read_batch(const TextureMap& map, const TextureTaps& taps, int count, Texels& texels) {
  const Rgba* source = map.texture->texels();
  const bool is_trilinear = taps.is_trilinear;
  for (int at = 0; at < count; at += kLanes) {
    std::array<Floats, 4> value = read_taps(source, taps.finer, at);
    if (is_trilinear && !none(load(&taps.coarser_weight[at]) > splat(0.0F))) {
      const std::array<Floats, 4> coarser = read_taps(source, taps.coarser, at);
      for (size_t c = 0; c < 4; ++c) value[c] = mix(value[c], coarser[c], load(&taps.coarser_weight[at]));
    }
    for (size_t c = 0; c < 4; ++c) store(value[c], &texels.channels[c][at]);
  }
  if (map.base == 0 && map.gain == 1) return;
  for (int at = 0; at < count; at += kLanes) {
    for (size_t c = 0; c < 3; ++c)
      store(saturate(MulAdd(load(&texels.channels[c][at]), splat(map.gain), splat(map.base))), &texels.channels[c][at]);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(locate_batch);
HWY_EXPORT(read_batch);

void find_taps(const TextureMap& map, const TextureFilter& filter, const UvValues& coordinates, int count,
               TextureTaps& taps) {
  HWY_DYNAMIC_DISPATCH(locate_batch)(map, filter, coordinates, count, taps);
}

void read_texels(const TextureMap& map, const TextureTaps& taps, int count, Texels& texels) {
  HWY_DYNAMIC_DISPATCH(read_batch)(map, taps, count, texels);
}

}  // namespace durer
#endif
