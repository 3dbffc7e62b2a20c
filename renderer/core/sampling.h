// Low-discrepancy sampling, and mappings from samples to directions.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "renderer/core/hash.h"
#include "renderer/core/math.h"

namespace durer {

inline constexpr float kPiF = static_cast<float>(kPi);

/// Sample `index` of the sequence that `seed` names. Each pair is from a Sobol sequence with its own Owen scrambling
/// and order (Burley, "Practical Hash-based Owen Scrambling", 2020), so that every prefix is well stratified.
class Sampler {
 public:
  Sampler(uint64_t seed, uint32_t index)
      : state_(mix_bits(seed)), plain_state_(mix_bits(state_ + index)), reversed_index_(reversed(index)) {}

  vec2 pair() {
    const uint64_t keys = mix_bits(++state_);
    const uint32_t index = reversed(scrambled(reversed_index_, static_cast<uint32_t>(keys)));
    // Sobol's second matrix is Pascal's triangle modulo 2, which five shifts apply.
    uint32_t second = index ^ index >> 16;
    second ^= (second & 0xFF00FF00) >> 8;
    second ^= (second & 0xF0F0F0F0) >> 4;
    second ^= (second & 0xCCCCCCCC) >> 2;
    second ^= (second & 0xAAAAAAAA) >> 1;
    return {unit(reversed(scrambled(index, static_cast<uint32_t>(keys >> 32)))),
            unit(reversed(scrambled(second, static_cast<uint32_t>(keys >> 16))))};
  }

  /// Returns a cheap, unstratified random number. It does not advance the sequence of pairs.
  float plain() { return unit(static_cast<uint32_t>(mix_bits(++plain_state_))); }

 private:
  static float unit(uint32_t bits) { return static_cast<float>(bits >> 8) * 0x1p-24F; }

  static uint32_t reversed(uint32_t x) {
    x = x << 24 | (x & 0xFF00) << 8 | (x >> 8 & 0xFF00) | x >> 24;
    x = (x & 0x0F0F0F0F) << 4 | (x >> 4 & 0x0F0F0F0F);
    x = (x & 0x33333333) << 2 | (x >> 2 & 0x33333333);
    return (x & 0x55555555) << 1 | (x >> 1 & 0x55555555);
  }

  /// Each bit is flipped by a hash of those below it (Laine and Karras, 2011).
  static uint32_t scrambled(uint32_t x, uint32_t key) {
    x += key;
    for (const uint32_t even : {0x6C50B47CU, 0xB82F1E52U, 0xC7AFE638U, 0x8D22F6E6U}) x ^= x * even;
    return x;
  }

  uint64_t state_;
  uint64_t plain_state_;
  uint32_t reversed_index_;
};

/// Rescales the interval from `start`, of length `fraction`, to 0..1, so that a sample that has made one discrete
/// choice can be reused.
inline float reused(float u, float start, float fraction) {
  return std::clamp((u - start) / fraction, 0.0F, 0x1.fffffep-1F);
}

/// Returns an orthonormal basis whose columns are two tangents and the unit vector `z` (Duff et al., 2017).
inline mat3 basis_about(const vec3& z) {
  const float sign = std::copysign(1.0F, z.z);
  const float a = -1 / (sign + z.z);
  const float b = z.x * z.y * a;
  return {{1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z};
}

/// Returns the unit vector with the given z and an azimuth of `turn` full turns.
inline vec3 direction_at(float z, float turn) {
  const float radius = std::sqrt(std::max(1 - z * z, 0.0F));
  return {radius * std::cos(2 * kPiF * turn), radius * std::sin(2 * kPiF * turn), z};
}

inline vec3 uniform_direction(const vec2& u) { return direction_at(1 - 2 * u.x, u.y); }

/// Samples the hemisphere about `normal` with the density cosine / pi. The tangential part is uniform on the unit disc.
inline vec3 cosine_direction(const vec3& normal, const vec2& u) {
  return basis_about(normal) * direction_at(std::sqrt(1 - u.x), u.y);
}

/// Samples uniformly the cone about `axis` whose solid angle is 2 pi `depth`.
inline vec3 cone_direction(const vec3& axis, float depth, const vec2& u) {
  return basis_about(axis) * direction_at(1 - depth * u.x, u.y);
}

/// Mirrors a direction that an interpolated normal allows, but that lies below the face, so that its light is not lost.
inline vec3 above(const vec3& face_normal, const vec3& direction) {
  return direction - face_normal * (2 * std::min(glm::dot(direction, face_normal), 0.0F));
}

/// Returns direction `index` of a spherical Fibonacci lattice, in which each of `count` directions covers an equal
/// area.
inline vec3 stratified_direction(int index, int count) {
  return direction_at(1 - static_cast<float>((2.0 * index + 1) / count),
                      static_cast<float>(glm::fract(index * 0.6180339887498949)));
}

/// Returns the MIS weight, by Veach's power heuristic, of a sample drawn with the density `own`.
inline float mis_weight(float own, float other) {
  const float ratio = other / own;
  return 1 / (1 + ratio * ratio);
}

/// A discrete distribution, which samples items in proportion to their weights.
class Distribution {
 public:
  void add(double weight) { sums_.push_back(total() + weight); }
  [[nodiscard]] double total() const { return sums_.back(); }
  [[nodiscard]] double chance_of(size_t item) const { return (sums_[item + 1] - sums_[item]) / total(); }

  /// Samples an item and rescales `u` so that it can be reused. The total must be above 0.
  size_t pick(float& u) const {
    const double wanted = u * total();
    const auto above = std::upper_bound(sums_.begin() + 1, sums_.end() - 1, wanted);
    u = reused(static_cast<float>((wanted - above[-1]) / (above[0] - above[-1])), 0, 1);
    return static_cast<size_t>(above - sums_.begin()) - 1;
  }

 private:
  std::vector<double> sums_{0};
};

}  // namespace durer
