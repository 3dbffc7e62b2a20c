#pragma once

#include "renderer/core/math.h"

namespace durer {

/// The number of lights that a user can place, and that can cast shadows. A file's own lights are in addition to these.
inline constexpr size_t kMaxLights = 8;
/// Each light adds to the cost of every pixel, so a scene with more lights than this is lit by its brightest ones.
inline constexpr size_t kMaxFileLights = 64;

/// A punctual light. A diffuse surface that faces it shows its base colour times the light's colour, times
/// attenuation() for a point light.
struct Light {
  enum class Kind { Directional, Point };

  Kind kind = Kind::Directional;
  /// The unit vector toward a directional light, or the position of a point light.
  dvec3 position_or_direction{0, 0, 1};
  vec3 colour{1};
  /// The angular radius of a directional light in the ray-traced modes. A point light's radius is this times half the
  /// scene's radius.
  float softness = 0.02F;

  /// These fields apply to a point light. If `falls_off` is set, `colour` is the colour at a distance of 1, and the
  /// light ends at `range` if that is above 0. It has full intensity within the inner cosine of `spot_axis`, and none
  /// beyond the outer cosine.
  bool falls_off = false;
  float range = 0;
  vec3 spot_axis{0};
  float inner_cosine = -1;
  float outer_cosine = -2;

  /// Returns the attenuation at `offset` from a point light, as KHR_lights_punctual defines it.
  [[nodiscard]] float attenuation(const vec3& offset) const {
    if (!falls_off) return 1;
    const float square = glm::dot(offset, offset) + 1e-20F;
    const float in_range = range > 0 ? glm::max(1 - square * square / (range * range * range * range), 0.0F) : 1;
    const float in_cone =
        glm::clamp((glm::dot(offset, spot_axis) / std::sqrt(square) - outer_cosine) / cone_width(), 0.0F, 1.0F);
    return in_range * in_cone * in_cone / square;
  }
  /// Converts the light to a space in which all lengths are multiplied by `factor`.
  void scale_distances(float factor) {
    if (!falls_off) return;
    colour *= factor * factor;
    range *= factor;
  }
  [[nodiscard]] float cone_width() const { return glm::max(inner_cosine - outer_cosine, 1e-3F); }

  bool operator==(const Light&) const = default;
};

/// Hemispherical ambient light: `sky` falls on a surface that faces up, and `ground` on one that faces down.
struct Ambient {
  vec3 sky{0};
  vec3 ground{0};

  bool operator==(const Ambient&) const = default;
};

}  // namespace durer
