// Smooth camera transitions between views.
#pragma once

#include <span>

#include "renderer/scene/camera.h"

namespace durer {

inline constexpr double kSecondsBetweenViews = 3;

/// Interpolates two cameras with ease-in and ease-out as `fraction` goes from 0 to 1. The result stays level if both
/// cameras are.
Camera camera_between(const Camera& from, const Camera& to, double fraction);

/// Returns the duration of a tour through these views. There must be at least one.
double tour_seconds(std::span<const Camera> views);
Camera tour_camera(std::span<const Camera> views, double seconds);

}  // namespace durer
