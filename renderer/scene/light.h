#pragma once

#include "renderer/core/math.h"

namespace durer {

/// That a user can place, and that can cast shadows. A file's own come on top of these.
inline constexpr size_t kMostLights = 8;
/// Each costs every pixel some time, so a scene with more is lit by its brightest.
inline constexpr size_t kMostFileLights = 64;

/// A matt surface facing a light shows its base colour times the light's, times a point light's attenuation().
struct Light {
  enum class Kind { Directional, Point };

  Kind kind = Kind::Directional;
  /// The unit vector toward a directional light, or the position of a point light.
  dvec3 place{0, 0, 1};
  vec3 colour{1};
  /// For the ray methods: the angular radius of a directional light. A point light's radius is this times half the
  /// scene's.
  float softness = 0.02F;

  /// Of a point light. With `falls_off`, the colour is that at a distance of 1, and the light ends at `range` if that
  /// is above 0. It shines in full within the inner cosine of `spot_axis`, and not at all beyond the outer one.
  bool falls_off = false;
  float range = 0;
  vec3 spot_axis{0};
  float inner_cosine = -1;
  float outer_cosine = -2;

  /// At `offset` from a point light, as KHR_lights_punctual gives it.
  [[nodiscard]] float attenuation(const vec3& offset) const {
    if (!falls_off) return 1;
    const float square = glm::dot(offset, offset) + 1e-20F;
    const float in_range = range > 0 ? glm::max(1 - square * square / (range * range * range * range), 0.0F) : 1;
    const float in_cone =
        glm::clamp((glm::dot(offset, spot_axis) / std::sqrt(square) - outer_cosine) / cone_width(), 0.0F, 1.0F);
    return in_range * in_cone * in_cone / square;
  }
  /// For a space in which all lengths are `factor` times as long.
  void scale_distances(float factor) {
    if (!falls_off) return;
    colour *= factor * factor;
    range *= factor;
  }
  [[nodiscard]] float cone_width() const { return glm::max(inner_cosine - outer_cosine, 1e-3F); }

  bool operator==(const Light&) const = default;
};

/// Radiance from all around: `sky` on a surface facing up, `ground` on one facing down.
struct Ambient {
  vec3 sky{0};
  vec3 ground{0};

  bool operator==(const Ambient&) const = default;
};

}  // namespace durer
