// How a surface looks. Colours here are linear.
#pragma once

#include <memory>
#include <string>

#include "renderer/scene/texture.h"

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
};

}  // namespace durer
