// The light that comes from all around: an even gradient, or an HDR picture.
#pragma once

#include <memory>

#include "renderer/environment/environment_map.h"
#include "renderer/scene/light.h"

namespace durer {

/// What an unshadowed white matt surface shows under a sky, as a polynomial in its normal.
struct AmbientTerm {
  /// Of 1, y, z, x, xy, yz, zz, xz and xx - yy.
  std::array<vec3, 9> factors{};

  [[nodiscard]] vec3 at(const vec3& normal) const;
};

/// What is left of a gradient's slope in a reflection: from all of it in a mirror to the two thirds that a matt surface
/// shows.
inline constexpr float kSlopeLostToRoughness = 1 / 3.0F;

/// How a gradient's radiance grows with height. A matt surface shows two thirds of that, and so its own two colours.
inline vec3 slope_of(const Ambient& gradient) { return 0.75F * (gradient.sky - gradient.ground); }

struct Sky {
  Ambient gradient;
  vec3 up{0, 1, 0};
  /// If given, it replaces the gradient.
  std::shared_ptr<const EnvironmentMap> map;
  mat3 map_to_world{1};
  float strength = 1;
  /// Of the map, where the scene has physically based materials.
  const PrefilteredMap* prefiltered = nullptr;

  using Sample = EnvironmentMap::Sample;

  [[nodiscard]] vec3 radiance(const vec3& direction) const;
  /// For a mirror to show.
  [[nodiscard]] vec3 sharp_radiance(const vec3& direction) const;
  /// For a rough mirror to show.
  [[nodiscard]] vec3 blurred_radiance(const vec3& direction, float roughness) const;
  [[nodiscard]] vec3 mean_radiance() const;
  [[nodiscard]] Sample sample(const vec2& u) const;
  /// What a map has above its mean; for a gradient, nothing, with a density of 0.
  [[nodiscard]] Sample sample_peaks(const vec2& u) const;
  /// The radiance that way, and the density with which sample_peaks() would have found it.
  [[nodiscard]] Sample toward(const vec3& direction) const;
  [[nodiscard]] ColourHarmonics harmonics() const;
  [[nodiscard]] AmbientTerm ambient_term() const;
};

}  // namespace durer
