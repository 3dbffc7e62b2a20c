#pragma once

#include "engine/settings.h"
#include "renderer/environment/sky.h"

namespace durer {

/// Replaces `lights` with those of the settings' rig, in world coordinates.
void place_lights(const RenderSettings& settings, const Camera& camera, std::vector<Light>& lights);

Ambient ambient_of(const RenderSettings& settings);
Sky sky_of(const RenderSettings& settings);

void move_to_shading_space(std::span<Light> lights, const Normalisation& space);

/// The direction `theta` degrees from the up axis and `phi` degrees about it. With +Y up, phi is 0 toward +X and 90
/// toward +Z.
dvec3 direction_from_angles(double theta, double phi, const dvec3& up);

/// The inverse: theta in x and phi in y.
dvec2 angles_of_direction(const dvec3& direction, const dvec3& up);

}  // namespace durer
