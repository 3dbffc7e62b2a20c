// Decodes UASTC blocks, by the Khronos Data Format Specification 1.4.
#pragma once

#include <array>
#include <string_view>
#include "renderer/core/colour.h"

namespace durer {

/// The texels of a block of 4 x 4, row by row.
using TexelBlock = std::array<Rgba, 16>;
inline constexpr size_t kUastcBlockBytes = 16;

/// An invalid block is magenta.
TexelBlock decode_uastc_block(std::string_view bytes);

}  // namespace durer
