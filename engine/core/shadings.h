// The table of shading models for the modes with local lighting.
#pragma once

#include "engine/core/settings.h"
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

/// These return whether any of the scene is drawn with a physically based material, and whether any of that refracts.
bool shades_physically(const Scene& scene, const RenderSettings& settings);
bool shows_refraction(const Scene& scene, const RenderSettings& settings);

}  // namespace durer
