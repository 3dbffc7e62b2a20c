#pragma once

#include "renderer/core/thread_pool.h"
#include "renderer/environment/sky.h"
#include "renderer/scene/camera.h"

namespace durer {

/// Composites the environment map behind an image, which makes it opaque. An orthographic camera gets the backdrop of
/// its perspective view.
void add_backdrop(const Sky& sky, const Camera& camera, LinearImage& image, ThreadPool& pool);

}  // namespace durer
