// Real spherical harmonics, four bands. Coefficient l (l + 1) + m belongs to band l and order m.
#pragma once

#include <array>

#include "renderer/core/math.h"

namespace durer {

inline constexpr size_t kHarmonics = 16;
using Harmonics = std::array<float, kHarmonics>;
using ColourHarmonics = std::array<Harmonics, 3>;

/// The value of harmonic 0, which is constant over the sphere.
inline constexpr float kConstantHarmonic = 0.282094792F;

/// Evaluates every harmonic in a direction.
Harmonics harmonics_at(const vec3& unit);

/// Returns the projection of max(cosine, 0) / pi about a normal, which is the transfer of an unshadowed point
/// (Ramamoorthi and Hanrahan, 2001).
Harmonics cosine_lobe(const vec3& normal);

/// Fades the higher bands of a light, so that a sharp source does not ring. `strength` runs from 0 to 1.
Harmonics windowed(const Harmonics& light, float strength);

/// Returns a windowed directional light, scaled so that a diffuse surface that faces it shows 1.
Harmonics lamp_harmonics(const vec3& toward_lamp);

inline void add_scaled(Harmonics& sum, const Harmonics& term, float factor) {
  const Harmonics copy = term;  // A copy cannot alias the sum, so the loop is vectorised.
  for (size_t i = 0; i < kHarmonics; ++i) sum[i] += copy[i] * factor;
}

inline float dot(const Harmonics& a, const Harmonics& b) {
  float sum = 0;
  for (size_t i = 0; i < kHarmonics; ++i) sum += a[i] * b[i];
  return sum;
}

/// Rotates a function by transforming its coefficients. The value in direction d moves to direction rotation * d.
class HarmonicRotation {
 public:
  explicit HarmonicRotation(const mat3& rotation);
  [[nodiscard]] Harmonics operator()(const Harmonics& function) const;

 private:
  std::array<Harmonics, kHarmonics> rows_{};
};

}  // namespace durer
