// A plate with a round hole, as a CAD program would tessellate it.
#pragma once

#include <sstream>

#include "renderer/core/math.h"

namespace durer::test {

/// Returns OBJ text for a square plate from -`half_side` to `half_side` in x and y, and from 0 to `thickness` in z.
/// `segments` must be a multiple of 8.
inline std::string plate_text(double half_side, double thickness, double hole_radius, int segments = 32) {
  std::ostringstream text;
  text.precision(12);
  for (int i = 0; i < segments; ++i) {
    const dvec2 toward(std::cos(2 * kPi * i / segments), std::sin(2 * kPi * i / segments));
    const dvec2 inner = toward * hole_radius;
    const dvec2 outer = toward * (half_side / std::max(std::abs(toward.x), std::abs(toward.y)));
    for (const dvec3& corner : {dvec3(inner, 0), dvec3(outer, 0), dvec3(outer, thickness), dvec3(inner, thickness)})
      text << "v " << corner.x << ' ' << corner.y << ' ' << corner.z << '\n';
  }
  const auto vertex = [&](int i, int k) { return 4 * (i % segments - segments) + k % 4; };
  for (int i = 0; i < segments; ++i) {
    for (int k = 0; k < 4; ++k)
      text << "f " << vertex(i, k) << ' ' << vertex(i + 1, k) << ' ' << vertex(i + 1, k + 1) << ' ' << vertex(i, k + 1)
           << '\n';
  }
  return text.str();
}

}  // namespace durer::test
