#include "renderer/post/ground_shadow.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/ground_shadow.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

namespace {

/// Calls visit(x, darkness) for each vector of a row's pixels that shows some shadow where is_open(x).
template <class IsOpen, class Visit>
HWY_INLINE void for_each_shadowed(const GroundShadow& ground, int y, int width, const IsOpen& is_open,
                                  const Visit& visit) {
  const View<const float>& map = ground.map;
  const Floats3 first = splat(ground.to_texel * vec3(0, y, 1));
  const Floats last = splat(static_cast<float>(map.width - 1));
  const Floats zero = splat(0.0F);
  for (int x = 0; x < width; x += kLanes) {
    const Floats3 place = mul_add(splat(ground.to_texel[0]), Iota(kFloat, static_cast<float>(x)), first);
    const Floats scale = splat(1.0F) / place.z;
    const Floats across = place.x * scale;
    const Floats down = place.y * scale;
    const Mask is_on_map =
        And(And(Gt(place.z, zero), is_open(x)), And(Gt(Min(across, down), zero), Lt(Max(across, down), last)));
    if (none(is_on_map)) continue;
    const Floats u = IfThenElseZero(is_on_map, across);
    const Floats v = IfThenElseZero(is_on_map, down);
    const Ints column = ConvertTo(kInt, u);
    const Ints row = ConvertTo(kInt, v);
    const Spilled<int32_t> at(row * splat(static_cast<int32_t>(map.stride)) + column);
    const Floats4 texels = gather_quads(
        [&](int lane) HWY_ATTR { return load_two_pairs(map.pixels + at[lane], map.pixels + at[lane] + map.stride); });
    const Floats fraction = u - to_float(column);
    const Floats dark = mix(mix(texels.x, texels.y, fraction), mix(texels.z, texels.w, fraction), v - to_float(row));
    if (!none(dark > zero)) visit(x, dark);
  }
}

}  // namespace

void add_ground_shadow_row(const GroundShadow& ground, int y, int width, float* alphas) {
  for_each_shadowed(
      ground, y, width, [&](int x) HWY_ATTR { return load(alphas + x) < splat(1.0F); },
      [&](int x, Floats dark) HWY_ATTR { store(mix(load(alphas + x), splat(1.0F), dark), alphas + x); });
}

void darken_ground_row(const GroundShadow& ground, int y, int width, const float* depths, Rgba* pixels) {
  for_each_shadowed(
      ground, y, width, [&](int x) HWY_ATTR { return load(depths + x) == splat(0.0F); },
      [&](int x, Floats dark) HWY_ATTR {
        const Ints old = load(pixels + x);
        const Ints darkened = encode_pixels(decode_pixels(old) * saturate(splat(1.0F) - dark), splat(255));
        store(select(dark > splat(0.0F), darkened, old), pixels + x);
      });
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(add_ground_shadow_row);
HWY_EXPORT(darken_ground_row);

void GroundShadow::put_behind(LinearImage& image, ThreadPool& pool) const {
  for_each_row(pool, image[3].height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(add_ground_shadow_row)(*this, y, image[3].width(), image[3].row(y));
  });
}

void GroundShadow::darken(Image& image, const Plane<float>& depth, ThreadPool& pool) const {
  for_each_row(pool, image.height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(darken_ground_row)(*this, y, image.width(), depth.row(y), image.row(y));
  });
}

}  // namespace durer
#endif
