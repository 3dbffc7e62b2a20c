// The table of modes. A new one is a shader and a row.
#pragma once

#include <span>

#include "app/render/settings.h"
#include "shaders_cpu/shaders.h"

namespace durer {

struct ModeInfo {
  Mode mode;
  const char* name;   ///< on the command line
  const char* label;  ///< in the overlay
  std::unique_ptr<Shader> (*make_shader)(const Uniforms&);
  bool textures;
  bool lit;
};

std::span<const ModeInfo> all_modes();
const ModeInfo& info_of(Mode mode);

}  // namespace durer
