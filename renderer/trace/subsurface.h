// Subsurface scattering by a random walk (Chiang, Kutz and Burley, "Practical and Controllable Subsurface Scattering
// for Production Path Tracing", 2016).
#pragma once

#include "renderer/trace/ray_scene.h"

namespace durer {

/// Moves `point` to where light that enters there comes out, and returns the fraction of it that does. For a thick body
/// that averages to `colour`. A sheet with nothing behind it lets half of the light through.
vec3 walk_under_surface(const RayScene& scene, SurfacePoint& point, const vec3& colour, Sampler& sampler);

}  // namespace durer
