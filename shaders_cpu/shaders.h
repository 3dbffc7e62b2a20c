// The built-in shaders. Each keeps a reference to its uniforms, which may change between frames.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "renderer/environment/sky.h"
#include "renderer/raster/shader.h"
#include "renderer/raster/texture_filter.h"
#include "renderer/scene/light.h"

namespace durer {

class ShadowMap;
struct LatticeLight;

/// The values that are constant over a frame. Positions and directions are in shading space.
struct Uniforms {
  /// The transform from world space to shading space.
  Normalisation space;
  vec3 eye{0};
  vec3 forward{0, 0, -1};
  vec3 up{0, 1, 0};  ///< The world's up direction.
  bool orthographic = false;
  std::vector<Light> lights;
  /// The shadow maps of the first lights. The remaining entries are null.
  std::array<const ShadowMap*, kMaxLights> shadows{};
  Sky sky;
  /// The diffuse lighting from `sky`.
  AmbientTerm sky_ambient;
  /// The image of all surfaces that do not refract, which refracting surfaces sample.
  TextureMap transmission_buffer;
  mat4 to_clip{1};
  const LatticeLight* stored_light = nullptr;
  /// If this is set, up to four neighbouring pixels in one triangle may share one lookup of the stored light.
  bool shares_stored_light = false;
  vec3 line_colour{0};
  bool textures = true;
  TextureFilter filter;
  /// The view depths that the depth shader shows as black and as white.
  float nearest = 0;
  float farthest = 1;
};

using ShaderFactory = std::unique_ptr<Shader> (*)(const Uniforms&);

/// Uses the physically based shader for materials that the file defines that way, and Blinn-Phong for the others.
std::unique_ptr<Shader> make_auto_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_pbr_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_blinn_phong_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_phong_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_lambert_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_gouraud_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_flat_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_stored_light_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_line_colour_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_unlit_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_depth_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_normals_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_uv_checker_shader(const Uniforms& uniforms);
std::unique_ptr<Shader> make_matcap_shader(const Uniforms& uniforms);

enum class MaterialChannel { BaseColour, Roughness, Metalness, Occlusion, Emission, VertexColour };
/// Shows one input of the material without lighting. A scalar is shown as the grey whose sRGB value it is.
std::unique_ptr<Shader> make_channel_shader(const Uniforms& uniforms, MaterialChannel channel);

}  // namespace durer
