// How a surface looks. Colours here are linear.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "renderer/material/pbr_material.h"

namespace durer {

/// The colours and the exponent are for the classic shadings, and `pbr` is for the physically based one.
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

  /// glTF's alpha mask: what is below this is a hole, and the rest is solid. Other cut-outs are cut at a half.
  std::optional<float> alpha_cutoff;
  bool uses_vertex_alpha = false;
  bool is_double_sided = true;
  bool is_unlit = false;
  /// Faces whose file gives no normals are drawn flat, and not with the generated ones.
  bool is_flat_without_normals = false;

  /// Where the file gives the material so.
  std::shared_ptr<const PbrMaterial> pbr;

  /// What the rasteriser, which cannot bend light, shows of wholly clear glass.
  static constexpr float kClearGlassOpacity = 0.15F;

  [[nodiscard]] bool is_mirror() const { return illumination == 3 || illumination == 5 || illumination == 8; }
  /// Maya writes illum 4 on everything, so that one needs some transparency too. With illum 9 light goes straight on.
  [[nodiscard]] bool is_glass() const {
    return illumination == 6 || illumination == 7 || (illumination == 4 && opacity < 1);
  }
  /// Whether the ray methods bend light through it.
  [[nodiscard]] bool refracts() const { return pbr ? pbr->transmission.has_value() : is_glass(); }
  /// How much of a glass surface is glass; the rest is paint.
  [[nodiscard]] float glass_share() const { return opacity > kClearGlassOpacity && opacity < 1 ? 1 - opacity : 1; }
};

/// A copy that later changes to their physical parts leave alone.
std::vector<Material> unshared(std::vector<Material> materials);

/// The nearest match to a classic material.
PbrMaterial pbr_from_classic(const Material& material);

/// The reflectance of a classic material's glossy or mirror part, where its specular colour is `specular`.
vec3 specular_reflectance(const Material& material, const vec3& specular);

/// Which faces are left out.
enum class Culling : uint8_t {
  /// The backs of materials that are not double-sided.
  Auto,
  None,
  Back
};

inline bool culls_back_faces(Culling culling, const Material& material) {
  return culling == Culling::Back || (culling == Culling::Auto && !material.is_double_sided);
}

}  // namespace durer
