#include "renderer/splat/gaussian.h"

#include <algorithm>
#include <cmath>

namespace durer {
namespace {

int nearest_integer(float value) { return static_cast<int>(value + std::copysign(0.5F, value)); }

}  // namespace

int16_t to_bfloat(float value) { return static_cast<int16_t>((glm::floatBitsToUint(value) + 0xFFFF) >> 16); }

mat3 covariance_of(const vec3& deviations, const vec4& rotation) {
  const float length_squared = glm::dot(rotation, rotation);
  const vec4 q = length_squared > 0 ? rotation * std::sqrt(2 / length_squared) : vec4(0);
  const mat3 axes(vec3(1 - q.y * q.y - q.z * q.z, q.x * q.y + q.w * q.z, q.x * q.z - q.w * q.y) * deviations.x,
                  vec3(q.x * q.y - q.w * q.z, 1 - q.x * q.x - q.z * q.z, q.y * q.z + q.w * q.x) * deviations.y,
                  vec3(q.x * q.z + q.w * q.y, q.y * q.z - q.w * q.x, 1 - q.x * q.x - q.y * q.y) * deviations.z);
  return axes * glm::transpose(axes);
}

SplatWords pack_gaussian(const Gaussian& gaussian) {
  // This much of the trace is added along each axis, so that rounding leaves a flat covariance positive definite.
  constexpr float kThickening = 4e-7F;
  constexpr float kMinVariance = 1e-30F;
  const mat3& c = gaussian.covariance;
  const float least = std::max((c[0][0] + c[1][1] + c[2][2]) * kThickening, kMinVariance);
  const auto pivot = [&](float rest) { return std::sqrt(std::max(rest, 0.0F) + least); };
  std::array<float, 6> l{};
  l[0] = pivot(c[0][0]);
  l[1] = c[0][1] / l[0];
  l[2] = pivot(c[1][1] - l[1] * l[1]);
  l[3] = c[0][2] / l[0];
  l[4] = (c[1][2] - l[3] * l[1]) / l[2];
  l[5] = pivot(c[2][2] - l[3] * l[3] - l[4] * l[4]);

  float largest = 0;
  for (const float entry : l) largest = std::max(largest, std::abs(entry));
  SplatWords words{};
  words[kShapeStep] = to_bfloat(largest / INT16_MAX);
  const float steps = 1 / from_bfloat(words[kShapeStep]);
  for (size_t i = 0; i < l.size(); ++i) words[kShape + i] = static_cast<int16_t>(nearest_integer(l[i] * steps));
  for (int i = 0; i < 3; ++i)
    words[kBaseColour + i] = static_cast<int16_t>(
        nearest_integer(std::clamp<float>(gaussian.colour[i] * kSplatColourOne, -INT16_MAX, INT16_MAX)));
  return words;
}

Gaussian unpack_gaussian(const CloudPoint& centre, const SplatWords& words) {
  const mat3 shape = shape_of(words);
  return {centre.position, shape * glm::transpose(shape),
          vec3(words[kBaseColour], words[kBaseColour + 1], words[kBaseColour + 2]) / kSplatColourOne,
          unpack_rgba(centre.word).a};
}

int16_t pack_harmonics(std::span<const float> values, int8_t* bytes, size_t stride) {
  constexpr float kMaxHarmonic = 1000;  // Anything larger, and NaN, is damage.
  constexpr float kMinLargest = 1e-6F;
  const auto usable = [](float value) { return std::abs(value) < kMaxHarmonic ? value : 0; };
  float largest = kMinLargest;
  for (const float value : values) largest = std::max(largest, std::abs(usable(value)));
  const int16_t step = to_bfloat(largest / INT8_MAX);
  const float steps = 1 / from_bfloat(step);
  for (size_t i = 0; i < values.size(); ++i)
    bytes[i * stride] = static_cast<int8_t>(nearest_integer(usable(values[i]) * steps));
  return step;
}

}  // namespace durer
