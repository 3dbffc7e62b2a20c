// The table of modes. A new one is a shader and a row.
#pragma once

#include <span>

#include "app/render/settings.h"
#include "shaders_cpu/shaders.h"

namespace durer {

using ShaderFactory = std::unique_ptr<Shader> (*)(const Uniforms&);

struct ModeInfo {
  Mode mode;
  const char* name;           ///< on the command line
  const char* label;          ///< in the overlay
  ShaderFactory make_shader;  ///< null where the shading decides
  bool textures;
  bool lit;
};

std::span<const ModeInfo> all_modes();
const ModeInfo& info_of(Mode mode);

struct ShadingInfo {
  Shading shading;
  const char* name;
  const char* label;
  ShaderFactory make_shader;
  Highlight highlight;
};

std::span<const ShadingInfo> all_shadings();
const ShadingInfo& info_of(Shading shading);

ShaderFactory shader_for(const RenderSettings& settings);

}  // namespace durer
