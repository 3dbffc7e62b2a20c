#pragma once

#include "engine/settings.h"

namespace durer {

/// Sets `settings.room` where the eye is indoors, and clears it where not. A room that is set stays while the eye can
/// see its lamp, so that walking about does not change the light.
void settle_room(const Scene& whole, const Cutaway& cutaway, const dvec3& eye, RenderSettings& settings);

}  // namespace durer
