#include "engine/shadings.h"

#include <algorithm>

namespace durer {

std::span<const ShadingInfo> all_shadings() {
  static constexpr std::array kShadings{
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

}  // namespace durer
