#include "renderer/picture/ground_shadow.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/picture/ground_shadow.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void add_ground_shadow_row(View<const float> shadow, const vec3& first, const vec3& per_x, float* alphas, int width) {
  const Floats last = splat(static_cast<float>(shadow.width - 1));
  const Floats zero = splat(0.0F);
  for (int x = 0; x < width; x += kLanes) {
    const Floats alpha = load(alphas + x);
    const Floats3 place = mul_add(splat(per_x), Iota(kFloat, static_cast<float>(x)), splat(first));
    const Floats across = place.x / place.z;
    const Floats down = place.y / place.z;
    const Mask is_on_map =
        And(And(place.z > zero, alpha < splat(1.0F)), And(Min(across, down) > zero, Max(across, down) < last));
    if (none(is_on_map)) continue;
    const Floats u = IfThenElseZero(is_on_map, across);
    const Floats v = IfThenElseZero(is_on_map, down);
    const Ints column = ConvertTo(kInt, u);
    const Ints row = ConvertTo(kInt, v);
    const Spilled<int32_t> at(row * splat(static_cast<int32_t>(shadow.stride)) + column);
    const Floats4 texels = gather_quads([&](int lane) HWY_ATTR {
      return load_two_pairs(shadow.pixels + at[lane], shadow.pixels + at[lane] + shadow.stride);
    });
    const Floats share = u - to_float(column);
    const Floats dark = mix(mix(texels.x, texels.y, share), mix(texels.z, texels.w, share), v - to_float(row));
    store(MulAdd(splat(1.0F) - alpha, dark, alpha), alphas + x);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(add_ground_shadow_row);

void add_ground_shadow(View<const float> shadow, const mat3& to_texel, LinearImage& picture, ThreadPool& pool) {
  for_each_row(pool, picture[3].height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(add_ground_shadow_row)
    (shadow, to_texel * vec3(0, y, 1), to_texel[0], picture[3].row(y), picture[3].width());
  });
}

}  // namespace durer
#endif
