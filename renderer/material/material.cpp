#include "renderer/material/material.h"

#include <algorithm>

namespace durer {

vec3 specular_reflectance(const Material& material, const vec3& specular) {
  if (material.is_mirror()) return specular;
  // Exporters write a bright Ks for any plastic. Only a dark Kd leaves room for it, and so makes a metal.
  const float room = 1 - brightest(material.diffuse);
  return specular * std::min(1.0F, std::max(room * room, 0.04F) / (brightest(material.specular) + 1e-9F));
}

vec3 mean_base_colour(const Material& material) {
  const Texture* texture = material.diffuse_map.texture.get();
  if (texture == nullptr) return material.diffuse;
  return material.diffuse * srgb_to_linear(vec3(unpack_rgba(texture->level(texture->levels() - 1).at(0, 0))));
}

std::vector<Material> unshared(std::vector<Material> materials) {
  for (Material& material : materials) {
    if (material.pbr) material.pbr = std::make_shared<const PbrMaterial>(*material.pbr);
  }
  return materials;
}

void set_classic_highlight(double roughness, Material& material) {
  // This exponent's highlight is as wide as GGX's (Walter et al., 2007). A narrower one is brighter.
  material.shininess = static_cast<float>(std::max(2 / std::pow(std::clamp(roughness, 0.2, 1.0), 4) - 2, 1.0));
  material.specular = vec3(std::min(0.004F * material.shininess, 0.4F));
}

PbrMaterial pbr_from_classic(const Material& material) {
  // The GGX lobe that is as wide as the Blinn-Phong one has alpha^2 = 2 / (exponent + 2) (Walter et al., 2007).
  const bool has_highlight = brightest(material.specular) > 0;
  const float roughness = material.is_mirror() ? 0 : has_highlight ? std::pow(2 / (material.shininess + 2), 0.25F) : 1;
  PbrMaterial pbr{.base = material.diffuse, .opacity = material.opacity, .metallic = {0}, .roughness = {roughness}};
  const vec3 reflectance = specular_reflectance(material, material.specular);
  if (material.is_glass()) {
    pbr.base = material.transmission;
    pbr.opacity = 1;
    pbr.ior = std::max(material.refractive_index, 1.0F);
    pbr.roughness.factor = 0;
    pbr.transmission = {material.glass_fraction()};
  } else if (brightest(reflectance) > brightest(material.diffuse)) {
    pbr.base = glm::min(material.diffuse + reflectance, 1.0F);
    pbr.metallic.factor = 1;
  }
  return pbr;
}

}  // namespace durer
