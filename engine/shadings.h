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

/// Whether any of the scene is drawn as a physically based material, and whether any of that is glass.
bool shades_physically(const Scene& scene, const RenderSettings& settings);
bool shows_refraction(const Scene& scene, const RenderSettings& settings);

}  // namespace durer
