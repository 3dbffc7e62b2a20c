// The scalar instantiation of brdf_terms.h, for one ray. A float takes the place of a SIMD vector.
#pragma once

#include <algorithm>
#include <cmath>

#include "renderer/material/pbr_material.h"

namespace durer::one_lane {

using Floats = float;
using Floats3 = vec3;

inline float splat(float value) { return value; }
inline vec3 splat(const vec3& value) { return value; }
inline float Min(float a, float b) { return std::min(a, b); }
inline float Max(float a, float b) { return std::max(a, b); }
inline float Sqrt(float value) { return std::sqrt(value); }
inline float Floor(float value) { return std::floor(value); }
inline float MulAdd(float a, float b, float c) { return a * b + c; }
inline float NegMulAdd(float a, float b, float c) { return c - a * b; }
inline float select(bool holds, float yes, float no) { return holds ? yes : no; }
inline float saturate(float value) { return std::clamp(value, 0.0F, 1.0F); }
inline float mix(float from, float to, float fraction) { return from + (to - from) * fraction; }
inline float fast_log2(float value) { return std::log2(value); }
inline float fast_exp2(float value) { return std::exp2(value); }
inline vec3 mul_add(const vec3& a, float s, const vec3& b) { return a * s + b; }
/// The zero vector stays zero.
inline vec3 normalize(const vec3& v) { return v / std::sqrt(glm::dot(v, v) + 1e-35F); }

inline float polynomial(float /*x*/, float constant) { return constant; }
template <class... Higher>
float polynomial(float x, float constant, float next, Higher... higher) {
  return polynomial(x, next, higher...) * x + constant;
}

#define DURER_BRDF_INLINE inline
#include "renderer/material/brdf_terms.h"
#undef DURER_BRDF_INLINE

}  // namespace durer::one_lane
