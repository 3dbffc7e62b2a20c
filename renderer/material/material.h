// How a surface looks. Colours here are linear.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "renderer/material/texture.h"

namespace durer {

/// A texture as one material uses it. It is read at uv * scale + offset, with v running upward.
struct TextureMap {
  std::shared_ptr<const Texture> texture;
  vec2 scale{1};
  vec2 offset{0};
  bool clamp = false;
  /// A texel's value t counts as base + gain * t.
  float base = 0;
  float gain = 1;

  explicit operator bool() const { return texture != nullptr; }
};

struct Material {
  std::string name;
  vec3 diffuse = srgb_to_linear(vec3(0.8F));
  vec3 specular = srgb_to_linear(vec3(0.2F));
  vec3 emission{0};
  float shininess = 32;
  float opacity = 1;
  float refractive_index = 1.5F;
  /// The colour of light that has passed through glass.
  vec3 transmission{1};
  /// If set, light enters the surface and goes this far between scatterings, in the file's units; 0 suits the scene.
  std::optional<float> translucency;
  /// MTL's `illum`: 0 and 1 have no highlight; 3 to 9 ask the ray-traced modes for mirror or glass.
  int illumination = 2;

  TextureMap diffuse_map;
  TextureMap specular_map;
  TextureMap emission_map;
  /// In tangent space, green toward +v.
  TextureMap normal_map;
  float bump_strength = 1;
  TextureMap opacity_map;
  int opacity_channel = 3;
  Coverage opacity_map_coverage = Coverage::Opaque;

  /// What the rasteriser, which cannot bend light, shows of wholly clear glass.
  static constexpr float kClearGlassOpacity = 0.15F;

  [[nodiscard]] bool is_mirror() const { return illumination == 3 || illumination == 5 || illumination == 8; }
  /// Maya writes illum 4 on everything, so that one needs some transparency too. With illum 9 light goes straight on.
  [[nodiscard]] bool is_glass() const {
    return illumination == 6 || illumination == 7 || (illumination == 4 && opacity < 1);
  }
  /// How much of a glass surface is glass; the rest is paint.
  [[nodiscard]] float glass_share() const { return opacity > kClearGlassOpacity && opacity < 1 ? 1 - opacity : 1; }
  [[nodiscard]] bool has_maps() const {
    return diffuse_map || specular_map || emission_map || normal_map || opacity_map;
  }
};

}  // namespace durer
