// Physically based materials for tests.
#pragma once

#include "tests/support/scenes.h"

namespace durer::test {

inline Material physical(const PbrMaterial& pbr) { return {.pbr = std::make_shared<PbrMaterial>(pbr)}; }

/// A plain metal, a plain dielectric, and each layer that reflects, all of the given colour and roughness.
inline std::map<std::string, PbrMaterial> reflecting_materials(const vec3& base, float roughness) {
  const PbrMaterial metal{.base = base, .roughness = {roughness}};
  const PbrMaterial plastic{.base = base, .metallic = {0}, .roughness = {roughness}};
  std::map<std::string, PbrMaterial> all{{"metal", metal},     {"brushed", metal},  {"film", metal},
                                         {"plastic", plastic}, {"coated", plastic}, {"sheen", plastic},
                                         {"dense", plastic}};
  all["brushed"].anisotropy = {0.6F, 0.5F};
  all["film"].iridescence = {.weight = {1}, .thickness = {350}};
  all["coated"].clearcoat = {{1}, {0.3F}};
  all["sheen"].sheen = {{vec3(1)}, {0.6F}};
  all["dense"].ior = 2.4F;
  all["dense"].specular = PbrMaterial::Specular{.weight = {0.8F}};
  return all;
}

}  // namespace durer::test
