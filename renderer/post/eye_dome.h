// Eye-dome lighting (Boucheny, 2009): a pixel darkens by how far its neighbours stand in front of it. That gives points
// with no normals a shape.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/camera.h"

namespace durer {

/// Shades whichever of `colour` and `linear` is given. Neighbours lie `radius` pixels away.
void add_eye_dome_lighting(const Plane<float>& depth, const ViewVolume& volume, int radius, View<Rgba> colour,
                           LinearImage* linear, ThreadPool& pool);

}  // namespace durer
