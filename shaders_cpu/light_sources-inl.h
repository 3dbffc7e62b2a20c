// Light::attenuation() and AmbientTerm::at() for a vector of pixels.
#if defined(DURER_LIGHT_SOURCES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_LIGHT_SOURCES_INL_H
#undef DURER_LIGHT_SOURCES_INL_H
#else
#define DURER_LIGHT_SOURCES_INL_H
#endif

#include "renderer/core/simd-inl.h"
#include "renderer/environment/sky.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

struct Incidence {
  Floats3 toward_light;
  Floats strength;
};

HWY_INLINE Incidence incidence_of(const Light& light, const Floats3& position) {
  if (light.kind == Light::Kind::Directional) return {splat(vec3(light.position_or_direction)), splat(1.0F)};
  const Floats3 offset = splat(vec3(light.position_or_direction)) - position;
  const Floats square = dot(offset, offset) + splat(1e-20F);
  const Floats per_distance = inverse_sqrt(square);
  const Floats3 toward = offset * per_distance;
  if (!light.falls_off) return {toward, splat(1.0F)};
  const Floats reach = square * splat(light.range > 0 ? 1 / (light.range * light.range) : 0);
  const Floats in_cone =
      saturate((dot(toward, splat(-light.spot_axis)) - splat(light.outer_cosine)) * splat(1 / light.cone_width()));
  const Floats root = in_cone * per_distance;
  return {toward, ZeroIfNegative(NegMulAdd(reach, reach, splat(1.0F))) * root * root};
}

HWY_INLINE Floats3 ambient_at(const AmbientTerm& term, const Floats3& n) {
  const std::array<Floats, 8> powers{n.y,       n.z,       n.x,       n.x * n.y,
                                     n.y * n.z, n.z * n.z, n.x * n.z, MulSub(n.x, n.x, n.y * n.y)};
  Floats3 sum = splat(term.factors[0]);
  for (size_t i = 0; i < powers.size(); ++i) sum = mul_add(splat(term.factors[i + 1]), powers[i], sum);
  return {ZeroIfNegative(sum.x), ZeroIfNegative(sum.y), ZeroIfNegative(sum.z)};
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
