// The table of shadings: the ways in which the modes with local light shade a surface.
#pragma once

#include "engine/settings.h"
#include "shaders_cpu/shaders.h"

namespace durer {

struct ShadingInfo {
  Shading shading;
  const char* name;
  const char* label;
  ShaderFactory make_shader;
};

std::span<const ShadingInfo> all_shadings();
const ShadingInfo& info_of(Shading shading);

}  // namespace durer
