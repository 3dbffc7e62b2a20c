// The painted triangles of PrusaSlicer, Bambu Studio and OrcaSlicer.
//
// A triangle's code is a string of hexadecimal digits, read from its end, that describes a tree. The low two bits of a
// digit count the sides that are halved. If there are none, the high two bits are the filament, where 3 means that
// further digits follow. Otherwise they name the corner that the split starts from, and the children follow, last
// first.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct PaintedTriangle {
  std::array<dvec3, 3> corners;
  /// Filaments count from 1, and 0 is that of the part.
  uint32_t filament = 0;
};

/// The slicers encode filaments above 16 differently.
enum class PaintDialect { Prusa, Bambu };

/// Returns the pieces of a painted triangle, or nothing if the code is damaged.
std::vector<PaintedTriangle> decode_paint(std::string_view code, PaintDialect dialect,
                                          const std::array<dvec3, 3>& corners);

}  // namespace durer
