// Ways of moving a camera. Each depends on a distance or a time, never on how many frames it took.
#pragma once

#include "renderer/scene/camera.h"

namespace durer {

/// The limits of the flying speed, in scene radii per second.
inline constexpr double kSlowestFlight = 1e-4;
inline constexpr double kFastestFlight = 100;

/// Moves the eye and the focal point together.
void translate(Camera& camera, const dvec3& offset);

/// Turns the eye about the focal point, stopping short of the poles. Angles in radians: x about the up axis, y upward.
void orbit(Camera& camera, const dvec2& angles);

/// Turns the view about the eye: x to the right, y downward.
void look_around(Camera& camera, const dvec2& angles);

/// Pans the camera so that a point `distance` ahead moves by `shift`, in image heights to the right and down.
void pan(Camera& camera, const dvec2& shift, double distance);

/// Magnifies the view by `factor` about `target`, which keeps its position in the image. The eye never reaches it.
void zoom_toward(Camera& camera, const dvec3& target, double factor, double scene_radius);

/// Moves by `distance`: x of `heading` is to the right, y along the up axis and z ahead.
void fly(Camera& camera, const dvec3& heading, double distance);

/// Looks along `direction` without moving the eye.
void aim(Camera& camera, const dvec3& direction);

/// Makes `point` the focal point. A perspective camera keeps its position, and an orthographic camera keeps its scale.
void focus_on(Camera& camera, const dvec3& point);

/// Changes the view angle and moves the eye, so that the height seen at the focal point stays.
void set_angle_keeping_height(Camera& camera, double view_angle);

}  // namespace durer
