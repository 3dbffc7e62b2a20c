// Standing in a building, and walking through it. Sizes go by the height of the eye, so any units will do.
#pragma once

#include "renderer/core/progress.h"
#include "renderer/scene/pick.h"

namespace durer {

struct Standpoint {
  dvec3 eye;
  /// Level, along the longest view.
  dvec3 forward;
  double eye_height;
};

/// The roomiest place that has a floor below and a ceiling above; nothing if there is none.
std::optional<Standpoint> find_standpoint(const ShownMeshes& scene, const DBox& bounds, const dvec3& up,
                                          const Progress& progress);

/// Zooming never reaches a surface. So where the ray starts just before a wall or a roof, this is a point behind it
/// to zoom toward. There is none behind a lone solid or sheet.
std::optional<dvec3> beyond_near_wall(const ShownMeshes& scene, const Ray& ray, Culling culling, double scene_radius);

/// Where the eye comes to after a level `step`: it slides along walls, and follows floors and stairs.
dvec3 walked(const ShownMeshes& scene, const dvec3& eye, const dvec3& step, const dvec3& up, double eye_height);

}  // namespace durer
