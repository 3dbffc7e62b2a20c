// Sky::blurred_radiance() for a batch of pixels.
#if defined(DURER_REFLECTIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_REFLECTIONS_INL_H
#undef DURER_REFLECTIONS_INL_H
#else
#define DURER_REFLECTIONS_INL_H
#endif

#include "renderer/environment/sky.h"
#include "renderer/raster/bilinear-inl.h"
#include "shaders_cpu/surface_values.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// Image-based specular lighting. Directions are recorded first and looked up afterwards, which lets the loads overlap.
class Reflections {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): note() fills the arrays
  explicit Reflections(const Sky& sky, bool is_diffuse = false)
      : sky_(sky), world_to_map_(glm::transpose(sky.map_to_world)), is_diffuse_(is_diffuse) {}

  HWY_INLINE void note(int at, const Floats3& direction, Floats roughness, const Floats3& weight) {
    if (HWY_UNLIKELY(sky_.prefiltered == nullptr)) {
      const Floats height =
          dot(direction, splat(sky_.up)) * NegMulAdd(roughness, splat(kSlopeLostToRoughness), splat(1.0F));
      const Floats3 light =
          mul_add(splat(slope_of(sky_.gradient)), height, splat((sky_.gradient.sky + sky_.gradient.ground) / 2.0F));
      return store3(weight * Floats3{ZeroIfNegative(light.x), ZeroIfNegative(light.y), ZeroIfNegative(light.z)},
                    weights_, at);
    }
    store3(weight, weights_, at);
    store3(direction, directions_, at);
    store(roughness, &roughness_[at]);
  }

  HWY_INLINE void add_to(FragmentBatch& batch) {
    const int count = batch.count;
    if (sky_.prefiltered == nullptr) {
      for (int at = 0; at < count; at += kLanes)
        store3(load3(batch.radiance, at) + load3(weights_, at), batch.radiance, at);
      return;
    }
    if (!sky_.is_accurate || is_diffuse_) return add_level(batch, 0.0F);
    add_level(batch, -0.5F);
    add_level(batch, 0.5F);
  }

 private:
  HWY_INLINE Floats level_of(int at) const { return load(&roughness_[at]) * splat(float{PrefilteredMap::kLevels - 1}); }

  /// Returns the level that is nearest to the exact one plus `offset`. With offsets of -0.5 and 0.5, these are the two
  /// levels around it.
  HWY_INLINE Ints index_of(int at, float offset) const {
    return offset == 0 ? round_small(level_of(at)) : ConvertTo(kInt, level_of(at) + splat(offset + 0.5F));
  }

  HWY_INLINE void add_level(FragmentBatch& batch, float offset) const {
    const int count = batch.count;
    Taps taps;
    for (int at = 0; at < count; at += kLanes) find_taps(at, index_of(at, offset), taps);
    const Rgba* texels = sky_.prefiltered->texels();
    const Floats strength = splat(sky_.strength);
    for (int at = 0; at < count; at += kLanes) {
      const std::array<Floats, 4> texel = read_taps(texels, taps, at);
      Floats scale =
          fast_exp2(MulAdd(texel[3], splat(PrefilteredMap::kStops), splat(PrefilteredMap::kMinStop))) * strength;
      if (offset != 0) scale = scale * (splat(1.0F) - Abs(level_of(at) - to_float(index_of(at, offset))));
      store3(mul_add(Floats3{texel[0], texel[1], texel[2]} * scale, load3(weights_, at), load3(batch.radiance, at)),
             batch.radiance, at);
    }
  }

  /// Whatever the direction and the level hold, even NaN, the texels lie within the map.
  HWY_INLINE void find_taps(int at, Ints wanted, Taps& taps) const {
    const Ints index = Clamp(wanted, splat(0), splat(PrefilteredMap::kLevels - 1));
    const int32_t* levels = sky_.prefiltered->levels();
    const Ints level =
        all(equal(index, splat(GetLane(index)))) ? splat(levels[GetLane(index)]) : GatherIndex(kInt, levels, index);
    const Ints side = And(level, splat((1 << PrefilteredMap::kSideBits) - 1));
    const Floats3 local = transform_direction(world_to_map_, load3(directions_, at));
    const Floats half_size = to_float(side) * splat(128.0F);
    const Floats scale = half_size / (Abs(local.x) + Abs(local.y) + Abs(local.z));
    const Floats fold = ZeroIfNegative(Neg(local.y));
    const auto fixed = [&](Floats along) HWY_ATTR {
      const Floats place = MulAdd(along + CopySignToAbs(fold, along), scale, half_size + splat(128.0F));
      return Clamp(round_small(place), splat(0), hn::ShiftLeft<8>(side) + splat(255));
    };
    const Ints x = fixed(local.x);
    const Ints y = fixed(local.z);
    const Ints stride = side + splat(2);
    const Ints upper =
        hn::ShiftRight<PrefilteredMap::kSideBits>(level) + hn::ShiftRight<8>(y) * stride + hn::ShiftRight<8>(x);
    store(upper, &taps.upper[at]);
    store(upper + stride, &taps.lower[at]);
    store(fraction_of(x), &taps.weight_x[at]);
    store(fraction_of(y), &taps.weight_y[at]);
  }

  alignas(64) Values3 weights_;
  Values3 directions_;
  FragmentBatch::Values roughness_;
  const Sky& sky_;
  mat3 world_to_map_;
  /// True if every roughness is 1, so that only the irradiance map is read.
  bool is_diffuse_;
};

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
