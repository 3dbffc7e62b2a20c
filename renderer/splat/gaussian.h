// One 3D Gaussian with its values unpacked (Kerbl et al., 2023), and its conversion to and from the stored form.
#pragma once

#include <array>
#include <span>
#include "renderer/geometry/splat_cloud.h"

namespace durer {

struct Gaussian {
  vec3 centre{0};
  mat3 covariance{0};
  /// The sRGB colour that does not depend on the view. It may lie outside 0..1.
  vec3 colour{0};
  float opacity = 0;
};
/// Red, green and blue for each coefficient above the constant term.
using SplatHarmonics = std::array<float, kMaxHarmonicValues>;

/// Returns the colour for the coefficients of the constant spherical harmonic.
inline vec3 colour_of_constant_term(const vec3& coefficients) { return 0.5F + 0.28209479F * coefficients; }
/// `deviations` are the standard deviations along the axes. `rotation` is a quaternion as x, y, z and w, of any length.
mat3 covariance_of(const vec3& deviations, const vec4& rotation);

/// Returns the words of a Gaussian that has no harmonics. Its values must be finite.
SplatWords pack_gaussian(const Gaussian& gaussian);
Gaussian unpack_gaussian(const CloudPoint& centre, const SplatWords& words);
/// Writes the values to every `stride`-th byte from `bytes`, and returns the word kHarmonicStep.
int16_t pack_harmonics(std::span<const float> values, int8_t* bytes, size_t stride);
/// Returns the smallest bfloat16 that is not below a non-negative value.
int16_t to_bfloat(float value);

}  // namespace durer
