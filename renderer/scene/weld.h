#pragma once

#include <span>

#include "renderer/core/buffer.h"
#include "renderer/core/math.h"

namespace durer {

/// For each position, the index of the first one that equals it.
Buffer<uint32_t> first_equal_positions(std::span<const vec3> positions);

}  // namespace durer
