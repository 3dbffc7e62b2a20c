#pragma once

#include "renderer/scene/scene.h"

namespace durer {

/// Returns true if the scene looks like a free-standing object that a ground shadow would suit, and is small enough for
/// the shadow to keep up with a moving camera.
bool suits_ground_shadow(const Scene& scene, const dvec3& up);

}  // namespace durer
