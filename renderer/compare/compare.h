// Compares a scene with a reference, such as an earlier version or the CAD model of a scan.
#pragma once

#include "renderer/scene/scene.h"

namespace durer {

inline constexpr const char* kDistanceName = "Distance";

/// Returns the scene in its rest pose, with its deviation and with a scalar field that holds the distance to the
/// reference. The two are compared where they stand, after the reference has been scaled by `reference_scale`. Throws
/// LimitExceeded or Cancelled.
Scene compared(Scene scene, const Scene& reference, double reference_scale, ThreadPool& pool, Progress& progress);

}  // namespace durer
