#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Sets fine[i] to whether the error of groups[i] is at most `tolerance` pixels anywhere in the picture.
void find_fine_groups(std::span<const DetailGroup> groups, const mat4& to_raster, ivec2 picture_size, float tolerance,
                      std::span<uint8_t> fine);

}  // namespace durer
