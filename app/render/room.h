#pragma once

#include "app/render/settings.h"

namespace durer {

/// Sets `settings.room` where the eye is indoors, and clears it where not. A room that is set stays while the eye can
/// see its lamp, so that walking about does not change the light.
void settle_room(const Scene& scene, const dvec3& eye, RenderSettings& settings);

}  // namespace durer
