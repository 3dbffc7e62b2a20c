#pragma once

#include "engine/core/settings.h"

namespace durer {

/// Sets `settings.room` if the eye is indoors, and clears it otherwise. The current room is kept while the eye can see
/// its light, so that walking around does not change the lighting.
void settle_room(const Scene& whole, const Cutaway& cutaway, const dvec3& eye, RenderSettings& settings);

}  // namespace durer
