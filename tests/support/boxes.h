// Boxes as OBJ text.
#pragma once

#include <string>

#include "renderer/core/math.h"

namespace durer::test {

/// Returns a box whose faces point outward. `colour` follows each vertex, as in "1 0 0".
inline std::string box_text(const dvec3& low, const dvec3& high, const std::string& colour = "") {
  std::string text;
  for (int i = 0; i < 8; ++i) {
    const dvec3 corner = DBox{low, high}.corner(i);
    text += "v " + std::to_string(corner.x) + " " + std::to_string(corner.y) + " " + std::to_string(corner.z) + " " +
            colour + "\n";
  }
  return text + "f -8 -6 -5 -7\nf -4 -3 -1 -2\nf -8 -7 -3 -4\nf -6 -2 -1 -5\nf -8 -4 -2 -6\nf -7 -5 -1 -3\n";
}

}  // namespace durer::test
