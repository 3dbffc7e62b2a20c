// The metallic-roughness material of glTF 2.0, with the layers of its KHR_materials extensions.
#pragma once

#include <optional>

#include "renderer/material/texture_map.h"

namespace durer {

/// The base colour map, the normal map and the emission are stored in Material, because all shading models share them.
struct PbrMaterial {
  /// The strength and colour of a dielectric's reflection.
  struct Specular {
    ScalarMap weight{1};
    ColourMap colour;
  };
  struct Clearcoat {
    ScalarMap weight;
    ScalarMap roughness;
    TextureMap normal_map;
    float normal_scale = 1;
  };
  struct Sheen {
    ColourMap colour;
    ScalarMap roughness;
  };
  /// Without a volume, a transmissive surface is thin-walled and does not refract.
  struct Volume {
    ScalarMap thickness;  ///< The thickness is in the mesh's own units.
    /// White light takes on this colour after that distance, in the asset's units. A distance of 0 means no absorption.
    vec3 attenuation_colour{1};
    float attenuation_distance = 0;

    /// Returns the base-2 logarithm of the transmittance over one unit of the asset.
    [[nodiscard]] vec3 stops_per_unit() const {
      return attenuation_distance > 0 ? glm::log2(glm::clamp(attenuation_colour, 1e-6F, 1.0F)) / attenuation_distance
                                      : vec3(0);
    }
  };
  struct Iridescence {
    ScalarMap weight;
    float ior = 1.3F;
    ScalarMap thickness;  ///< The thickness is in nanometres.
  };
  struct Anisotropy {
    float strength = 0;
    float rotation = 0;  ///< The angle is in radians, from the tangent toward the bitangent.
    /// Red and green give the direction, and blue scales the strength.
    TextureMap map;
  };

  vec3 base{1};
  float opacity = 1;
  ScalarMap metallic{1};
  ScalarMap roughness{1};
  ScalarMap occlusion{1};
  /// An index of 0 makes a dielectric reflect exactly the specular layer's colour, which is how specular-glossiness
  /// materials are stored.
  float ior = 1.5F;
  std::optional<Specular> specular;
  std::optional<Clearcoat> clearcoat;
  std::optional<Sheen> sheen;
  std::optional<ScalarMap> transmission;
  std::optional<Volume> volume;
  std::optional<Iridescence> iridescence;
  std::optional<Anisotropy> anisotropy;

  [[nodiscard]] bool is_specular_glossiness() const { return ior == 0 && specular; }
  [[nodiscard]] bool has_layers() const {
    return specular || clearcoat || sheen || transmission || iridescence || anisotropy;
  }
  /// Returns the reflectance at normal incidence of a dielectric with this index.
  [[nodiscard]] float dielectric_f0() const { return (ior - 1) * (ior - 1) / ((ior + 1) * (ior + 1)); }

  template <class Visit>
  void for_each_map(const Visit& visit) const {
    for (const ScalarMap* value : {&metallic, &roughness, &occlusion}) visit(value->map);
    const auto each = [&](std::initializer_list<const TextureMap*> maps) {
      for (const TextureMap* map : maps) visit(*map);
    };
    if (specular) each({&specular->weight.map, &specular->colour.map});
    if (clearcoat) each({&clearcoat->weight.map, &clearcoat->roughness.map, &clearcoat->normal_map});
    if (sheen) each({&sheen->colour.map, &sheen->roughness.map});
    if (transmission) visit(transmission->map);
    if (volume) visit(volume->thickness.map);
    if (iridescence) each({&iridescence->weight.map, &iridescence->thickness.map});
    if (anisotropy) visit(anisotropy->map);
  }
};

/// The material at one point, for one ray (float and vec3) or for a vector of pixels. Directions are unit vectors. A
/// layer's values are set only if it has that layer.
template <class Number, class Triple>
struct PbrPointOf {
  Triple normal;
  Triple base;
  Number metallic;
  Number roughness;
  /// The dielectric's reflectance at normal incidence and at grazing incidence.
  Triple f0;
  Number f90;

  Number transmission;
  Number coat;
  Number coat_roughness;
  Triple coat_normal;
  Triple sheen;
  Number sheen_roughness;
  Number iridescence;
  Number film_thickness;
  Number anisotropy;
  /// The direction in which the surface is rougher.
  Triple tangent;

  /// This is null if the material has no layers.
  const PbrMaterial* layers = nullptr;
};

}  // namespace durer
