#pragma once

#include <memory>

#include "renderer/material/texture.h"

namespace durer {

enum class Wrap : uint8_t { Repeat, Clamp, Mirror };

struct TextureSampler {
  std::array<Wrap, 2> wrap{Wrap::Repeat, Wrap::Repeat};
  /// Magnification uses the nearest texel.
  bool magnifies_nearest = false;

  static TextureSampler clamped() { return {{Wrap::Clamp, Wrap::Clamp}}; }
  bool operator==(const TextureSampler&) const = default;
};

/// A texture as one material uses it. It is read at transform * (u, v, 1), with v running upward.
struct TextureMap {
  std::shared_ptr<const Texture> texture;
  glm::mat3x2 transform{1};
  TextureSampler sampler;
  /// A texel's value t counts as base + gain * t.
  float base = 0;
  float gain = 1;
  /// The index of the mesh's UV set.
  int uv_set = 0;

  /// Returns the unscaled transform from the texture's axes to the UV axes, which orients the directions that the
  /// texture stores.
  [[nodiscard]] glm::mat2 axes() const {
    const float sign = std::copysign(1.0F, glm::determinant(glm::mat2(transform)));
    const auto unit = [sign](float u, float v) { return vec2(u, v) * (sign / std::sqrt(u * u + v * v + 1e-30F)); };
    return {unit(transform[1].y, -transform[0].y), unit(-transform[1].x, transform[0].x)};
  }
  explicit operator bool() const { return texture != nullptr; }
  bool operator==(const TextureMap&) const = default;
};

/// A scalar that a map may modulate. Its value is offset + factor * channel, or offset + factor if there is no map.
struct ScalarMap {
  float factor = 0;
  TextureMap map;
  int channel = 0;
  float offset = 0;
};

/// A linear colour, times an sRGB map if there is one.
struct ColourMap {
  vec3 factor{1};
  TextureMap map;
};

}  // namespace durer
