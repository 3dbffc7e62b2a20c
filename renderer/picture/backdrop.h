#pragma once

#include "renderer/core/thread_pool.h"
#include "renderer/environment/sky.h"
#include "renderer/scene/camera.h"

namespace durer {

/// Puts the sky's map behind a picture, which makes it opaque. A parallel view gets that of its perspective one.
void add_backdrop(const Sky& sky, const Camera& camera, LinearImage& picture, ThreadPool& pool);

}  // namespace durer
