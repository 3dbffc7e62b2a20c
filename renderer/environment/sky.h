// Environment lighting, from either a hemispherical gradient or an HDR environment map.
#pragma once

#include <memory>

#include "renderer/environment/environment_map.h"
#include "renderer/scene/light.h"

namespace durer {

/// The radiance of an unshadowed white diffuse surface under a sky, as a quadratic polynomial in its normal.
struct AmbientTerm {
  /// The coefficients of 1, y, z, x, xy, yz, zz, xz and xx - yy.
  std::array<vec3, 9> factors{};

  [[nodiscard]] vec3 at(const vec3& normal) const;
};

/// The fraction of a gradient's slope that a fully rough reflection loses. A mirror shows all of the slope, and a
/// diffuse surface two thirds.
inline constexpr float kSlopeLostToRoughness = 1 / 3.0F;

/// Returns how a gradient's radiance grows with height. A diffuse surface shows two thirds of this, and therefore
/// exactly the gradient's two colours.
inline vec3 slope_of(const Ambient& gradient) { return 0.75F * (gradient.sky - gradient.ground); }

struct Sky {
  Ambient gradient;
  vec3 up{0, 1, 0};
  /// If a map is set, it replaces the gradient.
  std::shared_ptr<const EnvironmentMap> map;
  mat3 map_to_world{1};
  float strength = 1;
  /// The prefiltered map. It is set only if the scene has physically based materials.
  const PrefilteredMap* prefiltered = nullptr;
  /// If this is set, shaders blend two prefiltered levels and read diffuse light from the irradiance map. Otherwise
  /// they read the nearest level, and use spherical harmonics.
  bool is_accurate = true;

  using Sample = EnvironmentMap::Sample;

  [[nodiscard]] vec3 radiance(const vec3& direction) const;
  /// Returns the radiance that a mirror reflects.
  [[nodiscard]] vec3 sharp_radiance(const vec3& direction) const;
  /// Returns the radiance that a rough mirror reflects.
  [[nodiscard]] vec3 blurred_radiance(const vec3& direction, float roughness) const;
  [[nodiscard]] vec3 mean_radiance() const;
  [[nodiscard]] Sample sample(const vec2& u) const;
  /// Samples the part of the map that is above its mean. A gradient has no such part, and gives a density of 0.
  [[nodiscard]] Sample sample_peaks(const vec2& u) const;
  /// Returns the radiance in a direction, and the density with which sample_peaks() would sample it.
  [[nodiscard]] Sample toward(const vec3& direction) const;
  [[nodiscard]] ColourHarmonics harmonics() const;
  [[nodiscard]] AmbientTerm ambient_term() const;
};

}  // namespace durer
