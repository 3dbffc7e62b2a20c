// The appearance of a surface. Colours here are linear.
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
  /// If this is set, the material has subsurface scattering with this mean free path, in the file's units. With 0, it
  /// is chosen from the scene's size.
  std::optional<float> translucency;
  /// MTL's `illum`: 0 and 1 have no highlight; 3 to 9 ask the ray-traced modes for mirror or glass.
  int illumination = 2;

  TextureMap diffuse_map;
  TextureMap specular_map;
  TextureMap emission_map;
  /// A tangent-space normal map, with green toward +v.
  TextureMap normal_map;
  float bump_strength = 1;
  TextureMap opacity_map;
  int opacity_channel = 3;
  Coverage opacity_map_coverage = Coverage::Opaque;

  /// The cutoff of glTF's alpha mask: a lower alpha is discarded, and the rest is opaque. Other alpha-tested materials
  /// use 0.5.
  std::optional<float> alpha_cutoff;
  bool uses_vertex_alpha = false;
  bool is_double_sided = true;
  bool is_unlit = false;
  /// Faces whose file gives no normals are drawn flat, and not with the generated ones.
  bool is_flat_without_normals = false;
  bool ignores_vertex_colours = false;

  /// This is set if the file defines a physically based material.
  std::shared_ptr<const PbrMaterial> pbr;

  /// The opacity with which the classic shaders, which cannot refract, draw fully transparent glass.
  static constexpr float kClearGlassOpacity = 0.15F;

  [[nodiscard]] bool is_mirror() const { return illumination == 3 || illumination == 5 || illumination == 8; }
  /// Maya writes illum 4 on every material, so that value also requires some transparency. With illum 9, light is not
  /// refracted.
  [[nodiscard]] bool is_glass() const {
    return illumination == 6 || illumination == 7 || (illumination == 4 && opacity < 1);
  }
  /// Returns true if the ray-traced modes refract light through the material.
  [[nodiscard]] bool refracts() const { return pbr ? pbr->transmission.has_value() : is_glass(); }
  /// Returns the fraction of a glass surface that is glass. The rest is opaque.
  [[nodiscard]] float glass_fraction() const { return opacity > kClearGlassOpacity && opacity < 1 ? 1 - opacity : 1; }
};

/// Returns the base colour, with its texture replaced by the texture's mean.
vec3 mean_base_colour(const Material& material);

/// Returns deep copies, which later changes to the original PbrMaterials do not affect.
std::vector<Material> unshared(std::vector<Material> materials);

/// Sets the exponent and the specular colour that resemble a physically based roughness. A .prt file stores a hash of
/// them, so they must not change.
void set_classic_highlight(double roughness, Material& material);

/// Returns the closest physically based match to a classic material.
PbrMaterial pbr_from_classic(const Material& material);

/// Returns the reflectance of a classic material's glossy or mirror lobe, given its specular colour.
vec3 specular_reflectance(const Material& material, const vec3& specular);

/// The face culling mode.
enum class Culling : uint8_t {
  /// Culls the back faces of materials that are not double-sided.
  Auto,
  None,
  Back
};

inline bool culls_back_faces(Culling culling, const Material& material) {
  return culling == Culling::Back || (culling == Culling::Auto && !material.is_double_sided);
}

}  // namespace durer
