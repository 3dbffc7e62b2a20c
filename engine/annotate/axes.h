#pragma once

#include <optional>

#include "renderer/core/image.h"
#include "renderer/scene/camera.h"

namespace durer {

/// The side of the square that the axes gizmo occupies, at a `scale` of 1.
constexpr float kAxesPixels = 104;

/// Draws the axes gizmo in the top right corner: the world's X, Y and Z as the camera sees them.
void draw_axes(View<Rgba> image, const Camera& camera, float scale);

/// Returns the axis whose tip is at this pixel, if there is one.
std::optional<int> axis_at(const vec2& pixel, int image_width, const Camera& camera, float scale);

}  // namespace durer
