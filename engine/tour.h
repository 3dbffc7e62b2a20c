// Smooth moves from one view to another.
#pragma once

#include <span>

#include "renderer/scene/camera.h"

namespace durer {

inline constexpr double kSecondsBetweenViews = 3;

/// It starts and ends gently as `share` goes from 0 to 1, and stays level if both views are.
Camera camera_between(const Camera& from, const Camera& to, double share);

/// Of a tour through these views in turn. There must be at least one.
double tour_seconds(std::span<const Camera> views);
Camera tour_camera(std::span<const Camera> views, double seconds);

}  // namespace durer
