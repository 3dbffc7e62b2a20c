#pragma once

#include "engine/settings.h"
#include "renderer/environment/sky.h"
#include "renderer/environment/sun.h"

namespace durer {

/// Replaces `lights` with those of the settings' rig, in world coordinates.
void place_lights(const RenderSettings& settings, const Camera& camera, std::vector<Light>& lights);

Ambient ambient_of(const RenderSettings& settings);

/// Whether the built-in studio is the sky, as it is for physically based materials where none has been given.
bool uses_studio_sky(const Scene& scene, const RenderSettings& settings);

/// All the light of a shot, in the world: the rig's or the files', and the sky.
struct Illumination {
  std::vector<Light> lights;
  /// So many of them, from the first, cast shadows where shadow maps are on.
  size_t casting = 0;
  Sky sky;
  /// Kept from frame to frame.
  Sun sun;
  std::shared_ptr<const EnvironmentMap> sun_found_in;
};

/// Replaces `lit`, and reuses its memory.
void find_illumination(const Shot& shot, ThreadPool& pool, Illumination& lit);

void move_to_shading_space(std::span<Light> lights, const Normalisation& space);

/// The direction `theta` degrees from the up axis and `phi` degrees about it. With +Y up, phi is 0 toward +X and 90
/// toward +Z.
dvec3 direction_from_angles(double theta, double phi, const dvec3& up);

/// The inverse: theta in x and phi in y.
dvec2 angles_of_direction(const dvec3& direction, const dvec3& up);

}  // namespace durer
