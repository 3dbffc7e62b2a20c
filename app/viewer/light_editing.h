// Edits the viewer's lights. A rig that turns with the camera is first converted to fixed lights.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

/// Selects light `index`. If that is past the last light, it adds one and selects it.
void select_light(Viewer& viewer, size_t index);
void remove_selected_light(Viewer& viewer);

/// Returns the selected light, and adds one if there is none.
Light& light_to_edit(Viewer& viewer);

/// Turns the selected light about the scene as if it were dragged: x to the right and y downward, in radians.
void turn_selected_light(Viewer& viewer, const dvec2& angles);

/// Changes a light's kind, and keeps its direction from the scene.
void set_light_kind(Light& light, Light::Kind kind, const DBox& scene);

}  // namespace durer
