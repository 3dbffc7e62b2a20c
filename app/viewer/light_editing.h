// Changing the viewer's lights. A rig that turns with the camera is first left standing where it is.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

/// Makes light `index` the chosen one; past the last, adds a light and chooses that.
void choose_light(Viewer& viewer, size_t index);
void remove_chosen_light(Viewer& viewer);

/// The chosen light, which is added if there is none.
Light& light_to_edit(Viewer& viewer);

/// Turns the chosen light about the scene as if it were dragged: x to the right and y downward, in radians.
void turn_chosen_light(Viewer& viewer, const dvec2& angles);

/// Keeps it in the same direction from the scene.
void set_light_kind(Light& light, Light::Kind kind, const DBox& scene);

}  // namespace durer
