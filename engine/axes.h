#pragma once

#include <optional>

#include "renderer/core/image.h"
#include "renderer/scene/camera.h"

namespace durer {

/// The side of the square that they take, at a `scale` of 1.
constexpr float kAxesPixels = 104;

/// Draws the world's X, Y and Z as the camera sees them, in the top right corner.
void draw_axes(View<Rgba> picture, const Camera& camera, float scale);

/// The axis whose tip is at that pixel of such a picture.
std::optional<int> axis_at(const vec2& pixel, int picture_width, const Camera& camera, float scale);

}  // namespace durer
