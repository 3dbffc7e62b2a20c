#include "app/render/modes.h"

#include <algorithm>
#include <array>

namespace durer {

std::span<const ModeInfo> all_modes() {
  static constexpr std::array kModes{
      ModeInfo{Mode::Textured, "textured", "Textured", make_blinn_phong_shader, true, true},
      ModeInfo{Mode::Shaded, "shaded", "Shaded", make_blinn_phong_shader, false, true},
      ModeInfo{Mode::Unlit, "unlit", "Unlit", make_unlit_shader, true, false},
      ModeInfo{Mode::Depth, "depth", "Depth", make_depth_shader, false, false},
      ModeInfo{Mode::Normals, "normals", "Normals", make_normals_shader, true, false},
  };
  return kModes;
}

const ModeInfo& info_of(Mode mode) {
  return *std::find_if(all_modes().begin(), all_modes().end(),
                       [mode](const ModeInfo& info) { return info.mode == mode; });
}

}  // namespace durer
