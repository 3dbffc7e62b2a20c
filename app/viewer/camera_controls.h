// Ways of moving a camera. Each depends on a distance or a time, never on how many frames it took.
#pragma once

#include "renderer/scene/camera.h"

namespace durer {

/// The range of the flying speed, in the scene's radii a second.
inline constexpr double kSlowestFlight = 1e-4;
inline constexpr double kFastestFlight = 100;

/// Moves the eye and the focal point together.
void translate(Camera& camera, const dvec3& offset);

/// Turns the eye about the focal point, stopping short of the poles. Angles in radians: x about the up axis, y upward.
void orbit(Camera& camera, const dvec2& angles);

/// Turns the view about the eye: x to the right, y downward.
void look_around(Camera& camera, const dvec2& angles);

/// Slides the camera so that what lies `distance` ahead moves by `shift`, in picture heights to the right and down.
void pan(Camera& camera, const dvec2& shift, double distance);

/// Magnifies the view by `factor` about `target`, which keeps its place in the picture. The eye never reaches it.
void zoom_toward(Camera& camera, const dvec3& target, double factor, double scene_radius);

/// Moves by `distance`: x of `heading` is to the right, y along the up axis and z ahead.
void fly(Camera& camera, const dvec3& heading, double distance);

/// Looks along `direction` from the same eye.
void aim(Camera& camera, const dvec3& direction);

/// Makes `point` the focal point from the same eye, or in a parallel view at the same scale.
void focus_on(Camera& camera, const dvec3& point);

/// Changes the view angle and moves the eye, so that the height seen at the focal point stays.
void set_angle_keeping_height(Camera& camera, double view_angle);

}  // namespace durer
