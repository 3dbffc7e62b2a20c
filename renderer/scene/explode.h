// The exploded view, which moves objects apart so that each can be seen.
#pragma once

#include "renderer/scene/scene.h"

namespace durer {

inline constexpr double kWidestSpread = 4;

/// Returns true if the scene has more than one object.
bool can_explode(const Scene& scene);

/// Moves each object away from the centre of its model, and each model away from the centre of the scene, by `spread`
/// times its distance from that centre. Throws LimitExceeded or Cancelled.
Scene exploded(Scene scene, double spread, const Progress& progress);

}  // namespace durer
