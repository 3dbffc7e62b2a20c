#pragma once

#include "engine/core/settings.h"
#include "renderer/environment/sky.h"
#include "renderer/environment/sun.h"

namespace durer {

/// Replaces `lights` with those of the settings' rig, in world coordinates.
void place_lights(const RenderSettings& settings, const Camera& camera, std::vector<Light>& lights);

Ambient ambient_of(const RenderSettings& settings);

/// Returns true if the built-in studio is the environment, which is the default for physically based materials.
bool uses_studio_sky(const Scene& scene, const RenderSettings& settings);

/// All the lighting of a request, in world space: the lights of the rig or of the files, and the sky.
struct Illumination {
  std::vector<Light> lights;
  /// This many of the first lights cast shadows if shadow maps are on.
  size_t casting = 0;
  Sky sky;
  /// The sun is cached between frames, with the map that it was extracted from.
  Sun sun;
  std::shared_ptr<const EnvironmentMap> sun_found_in;
};

/// Computes the illumination into `lit`, reusing its memory.
void find_illumination(const RenderRequest& request, ThreadPool& pool, Illumination& lit);

void move_to_shading_space(std::span<Light> lights, const Normalisation& space);

/// Returns the direction `theta` degrees from the up axis and `phi` degrees about it. With +Y up, phi is 0 toward +X
/// and 90 toward +Z.
dvec3 direction_from_angles(double theta, double phi, const dvec3& up);

/// Inverts direction_from_angles(), and returns theta in x and phi in y.
dvec2 angles_of_direction(const dvec3& direction, const dvec3& up);

}  // namespace durer
