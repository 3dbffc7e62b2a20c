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

struct Sky {
  Ambient gradient;
  vec3 up{0, 1, 0};
  /// If given, it replaces the gradient.
  std::shared_ptr<const EnvironmentMap> map;
  mat3 map_to_world{1};
  float strength = 1;

  struct Sample {
    vec3 direction;
    vec3 radiance;
    float density;
  };

  [[nodiscard]] vec3 radiance(const vec3& direction) const;
  /// For a mirror to show.
  [[nodiscard]] vec3 sharp_radiance(const vec3& direction) const;
  [[nodiscard]] vec3 mean_radiance() const;
  [[nodiscard]] Sample sample(const vec2& u) const;
  [[nodiscard]] float density(const vec3& direction) const;
  [[nodiscard]] ColourHarmonics harmonics() const;
  [[nodiscard]] AmbientTerm ambient_term() const;
};

}  // namespace durer
