#include "renderer/environment/harmonics.h"

#include "renderer/core/sampling.h"

namespace durer {
namespace {

using Bands = std::array<float, 4>;

constexpr Bands kCosineBands{1, 2 / 3.0F, 1 / 4.0F, 0};
/// With this window, a light's ringing on the far side of a sphere stays below 3%.
constexpr Bands kWindow{1, 0.92F, 0.65F, 0.32F};

Harmonics scaled_by_band(Harmonics function, const Bands& factors) {
  for (size_t band = 0; band < factors.size(); ++band) {
    for (size_t i = band * band; i < (band + 1) * (band + 1); ++i) function[i] *= factors[band];
  }
  return function;
}

struct QuadraturePoint {
  vec3 direction;
  Harmonics weighted{};
};

/// Returns a quadrature of four Gauss-Legendre heights by seven azimuths, which integrates any product of two harmonics
/// exactly.
const std::vector<QuadraturePoint>& quadrature() {
  static const auto kPoints = [] {
    constexpr int kTurns = 7;
    std::vector<QuadraturePoint> points;
    for (const vec2 height_and_weight : {vec2(0.3399810436F, 0.6521451549F), vec2(0.8611363116F, 0.3478548451F)}) {
      for (int i = 0; i < 2 * kTurns; ++i) {
        QuadraturePoint point{
            direction_at(i < kTurns ? height_and_weight.x : -height_and_weight.x, static_cast<float>(i) / kTurns)};
        add_scaled(point.weighted, harmonics_at(point.direction), height_and_weight.y * 2 * kPiF / kTurns);
        points.push_back(point);
      }
    }
    return points;
  }();
  return kPoints;
}

}  // namespace

Harmonics harmonics_at(const vec3& unit) {
  const float x = unit.x;
  const float y = unit.y;
  const float z = unit.z;
  return {kConstantHarmonic,
          0.488602512F * y,
          0.488602512F * z,
          0.488602512F * x,
          1.092548431F * x * y,
          1.092548431F * y * z,
          0.315391565F * (3 * z * z - 1),
          1.092548431F * x * z,
          0.546274215F * (x * x - y * y),
          0.590043590F * y * (3 * x * x - y * y),
          2.890611443F * x * y * z,
          0.457045799F * y * (5 * z * z - 1),
          0.373176333F * z * (5 * z * z - 3),
          0.457045799F * x * (5 * z * z - 1),
          1.445305721F * z * (x * x - y * y),
          0.590043590F * x * (x * x - 3 * y * y)};
}

Harmonics cosine_lobe(const vec3& normal) { return scaled_by_band(harmonics_at(normal), kCosineBands); }

Harmonics windowed(const Harmonics& light, float strength) {
  Bands factors = kWindow;
  for (float& factor : factors) factor = glm::mix(1.0F, factor, strength);
  return scaled_by_band(light, factors);
}

Harmonics lamp_harmonics(const vec3& toward_lamp) {
  static const Harmonics kAlongZ = [] {
    const Harmonics spike = windowed(harmonics_at({0, 0, 1}), 1);
    Harmonics lamp{};
    add_scaled(lamp, spike, 1 / dot(spike, cosine_lobe({0, 0, 1})));
    return lamp;
  }();
  return HarmonicRotation(basis_about(toward_lamp))(kAlongZ);
}

// Entry (i, j) is the integral of harmonic i at the rotated direction times harmonic j.
HarmonicRotation::HarmonicRotation(const mat3& rotation) {
  for (const QuadraturePoint& point : quadrature()) {
    const Harmonics turned = harmonics_at(rotation * point.direction);
    for (size_t i = 0; i < kHarmonics; ++i) add_scaled(rows_[i], point.weighted, turned[i]);
  }
}

Harmonics HarmonicRotation::operator()(const Harmonics& function) const {
  Harmonics turned{};
  for (size_t i = 0; i < kHarmonics; ++i) turned[i] = dot(rows_[i], function);
  return turned;
}

}  // namespace durer
