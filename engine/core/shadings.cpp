#include "engine/core/shadings.h"
#include "engine/core/mode.h"

#include <algorithm>

namespace durer {

std::span<const ShadingInfo> all_shadings() {
  static constexpr std::array kShadings{
      ShadingInfo{Shading::Auto, "auto", "Auto", make_auto_shader},
      ShadingInfo{Shading::Pbr, "pbr", "Physical", make_pbr_shader},
      ShadingInfo{Shading::BlinnPhong, "blinn-phong", "Blinn-Phong", make_blinn_phong_shader},
      ShadingInfo{Shading::Phong, "phong", "Phong", make_phong_shader},
      ShadingInfo{Shading::Lambert, "lambert", "Lambert", make_lambert_shader},
      ShadingInfo{Shading::Gouraud, "gouraud", "Gouraud", make_gouraud_shader},
      ShadingInfo{Shading::Flat, "flat", "Flat", make_flat_shader},
  };
  return kShadings;
}

const ShadingInfo& info_of(Shading shading) {
  return *std::find_if(all_shadings().begin(), all_shadings().end(),
                       [shading](const ShadingInfo& info) { return info.shading == shading; });
}

bool shades_physically(const Scene& scene, const RenderSettings& settings) {
  if (settings.mode->uses_shading && settings.shading != Shading::Auto) return settings.shading == Shading::Pbr;
  return (settings.mode->uses_shading || settings.mode->is_traced) &&
         scene.any_material([](const Material& material) { return material.pbr && !material.is_unlit; });
}

bool shows_refraction(const Scene& scene, const RenderSettings& settings) {
  return settings.mode->uses_shading && shades_physically(scene, settings) &&
         scene.any_material([&](const Material& material) {
           return material.refracts() && (material.pbr || settings.shading == Shading::Pbr);
         });
}

}  // namespace durer
