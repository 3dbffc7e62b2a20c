// The exploded view: objects moved apart, so that each can be seen.
#pragma once

#include "renderer/scene/scene.h"

namespace durer {

inline constexpr double kWidestSpread = 4;

/// Whether it has more than one object.
bool can_explode(const Scene& scene);

/// Each object's box moves away from the middle of its model, and each model's from the middle of the scene, by
/// `spread` times its distance from there. Throws Declined or Cancelled.
Scene exploded(Scene scene, double spread, const Progress& progress);

}  // namespace durer
