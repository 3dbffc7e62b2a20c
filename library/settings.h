// Converts the public interface's camera, lights and options to the engine's.
#pragma once

#include "engine/core/settings.h"
#include "library/conversions.h"

namespace durer {

/// These throw std::invalid_argument.
Camera inner_camera(const api::Camera& camera);
ViewVolume volume_of(const api::Scene& scene, const DBox& bounds, double aspect);
/// Converts everything except the environment's map.
RenderSettings settings_of(const api::Scene& scene, const api::RenderOptions& options);

}  // namespace durer
