// The punctual lights that a scene's files define.
#pragma once

#include "engine/core/settings.h"

namespace durer {

bool has_file_lights(const Scene& scene);
bool uses_file_lights(const Scene& scene, const RenderSettings& settings);

/// Lists the lights in world space, the brightest first, up to kMaxFileLights. The lights of hidden nodes stay on.
std::vector<Light> file_lights_of(const Scene& scene);

/// Scales all the lights down if they would overexpose the image. Exporters write real intensities of thousands of
/// candelas, and leave the exposure to the viewer.
void fit_exposure(std::span<Light> lights, const DBox& scene);

}  // namespace durer
