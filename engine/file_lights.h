// The lights that a scene's files bring with them.
#pragma once

#include "engine/settings.h"

namespace durer {

bool has_file_lights(const Scene& scene);
bool uses_file_lights(const Scene& scene, const RenderSettings& settings);

/// In the world, the brightest first, and at most kMostFileLights. Those of hidden nodes stay on.
std::vector<Light> file_lights_of(const Scene& scene);

/// Scales them all down, if they would burn the picture out. Exporters give real lamps' thousands of candelas, and
/// leave the exposure to the viewer.
void fit_exposure(std::span<Light> lights, const DBox& scene);

}  // namespace durer
