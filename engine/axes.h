#pragma once

#include "renderer/core/image.h"
#include "renderer/scene/camera.h"

namespace durer {

/// Draws the world's X, Y and Z as the camera sees them, in the top right corner. At a `scale` of 1 they take 100
/// pixels.
void draw_axes(View<Rgba> picture, const Camera& camera, float scale);

}  // namespace durer
