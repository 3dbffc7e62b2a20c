#pragma once

#include "renderer/core/math.h"

namespace durer {

inline constexpr size_t kMostLights = 8;

/// A matt surface facing a light shows its base colour times the light's. Point lights do not fade with distance.
struct Light {
  enum class Kind { Directional, Point };

  Kind kind = Kind::Directional;
  /// The unit vector toward a directional light, or the position of a point light.
  dvec3 place{0, 0, 1};
  vec3 colour{1};
  /// For the ray methods: the angular radius of a directional light. A point light's radius is this times half the
  /// scene's.
  float softness = 0.02F;

  bool operator==(const Light&) const = default;
};

/// Radiance from all around: `sky` on a surface facing up, `ground` on one facing down.
struct Ambient {
  vec3 sky{0};
  vec3 ground{0};

  bool operator==(const Ambient&) const = default;
};

}  // namespace durer
