#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// Puts black behind a picture, as opaque as `shadow` says, which must be clear along its edges. `to_texel` takes a
/// pixel's x, y and 1 to that map's, times a factor that is above 0 where the ground is in front of the eye.
void add_ground_shadow(View<const float> shadow, const mat3& to_texel, LinearImage& picture, ThreadPool& pool);

}  // namespace durer
