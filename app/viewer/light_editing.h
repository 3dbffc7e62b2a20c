// Edits the viewer's lights. A rig that turns with the camera is first converted to fixed lights.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

/// Selects light `index`, which changes nothing in the image. If that is past the last light, it adds one and selects
/// it.
void select_light(Viewer& viewer, size_t index);
void remove_selected_light(Viewer& viewer);

/// Replaces all lights and the environment map by a rig.
void use_rig(Viewer& viewer, Rig rig);
/// Lights the scene with a map, in place of the default lights, and shows it as the backdrop.
void adopt_environment(Viewer& viewer, std::shared_ptr<const EnvironmentMap> map);
/// Removes the map, and reverts what adopt_environment() changed.
void remove_environment(Viewer& viewer);
/// Returns to the rig that the user edited. Fixed lights suit only the model that they were placed for.
void release_edited_lights(Viewer& viewer);

/// Returns the selected light, and adds one if there is none.
Light& light_to_edit(Viewer& viewer);

/// Turns the selected light about the scene as if it were dragged: x to the right and y downward, in radians.
void turn_selected_light(Viewer& viewer, const dvec2& angles);

/// Changes a light's kind, and keeps its direction from the scene.
void set_light_kind(Light& light, Light::Kind kind, const DBox& scene);

}  // namespace durer
