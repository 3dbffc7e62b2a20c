// First-person walking in buildings. All sizes are relative to the eye height, so the model's units do not matter.
#pragma once

#include "renderer/core/progress.h"
#include "renderer/query/pick.h"

namespace durer {

struct Standpoint {
  dvec3 eye;
  /// The horizontal direction of the longest view.
  dvec3 forward;
  double eye_height;
};

/// Finds the most spacious position that has a floor below and a ceiling above, if there is one.
std::optional<Standpoint> find_standpoint(const ShownMeshes& scene, const DBox& bounds, const dvec3& up,
                                          const Progress& progress);

/// Zooming never reaches a surface. If the ray starts just in front of a wall or a roof, this returns a point behind it
/// to zoom toward. There is none behind a lone solid or sheet.
std::optional<dvec3> beyond_near_wall(const ShownMeshes& scene, const Ray& ray, Culling culling, double scene_radius);

/// Returns the eye's position after a horizontal `step`. It slides along walls, and follows floors and stairs.
dvec3 walked(const ShownMeshes& scene, const dvec3& eye, const dvec3& step, const dvec3& up, double eye_height);

}  // namespace durer
