// Convex pieces of triangles after the perspective divide, where planes are still planes and every line of sight runs
// along z. Greater z is nearer.
#pragma once

#include <array>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

/// All members vary linearly over a polygon.
struct PolygonCorner {
  dvec3 position;
  /// The barycentrics in the source triangle, each divided by w.
  dvec3 weights;
};

struct Polygon {
  std::vector<PolygonCorner> corners;
  /// dot(plane, (p, 1)) is the distance of p in front, that is on the eye's side.
  dvec4 plane{0};
  DBox box;
  uint32_t source = 0;
};

/// Clips a clip-space triangle to the view. The result has no corners if the triangle is outside or is seen edge-on.
Polygon polygon_in_view(const std::array<dvec4, 3>& clip, uint32_t source);

struct Sides {
  bool in_front = false;
  bool behind = false;
};

/// Finds the sides of a plane on which the polygon has corners. Corners that lie in the plane count for neither side.
Sides sides_of(const Polygon& polygon, const dvec4& plane);

/// Returns the parts behind and in front of the plane.
std::array<Polygon, 2> split_polygon(const Polygon& polygon, const dvec4& plane);

/// Applies Newell's tests, and returns true if any of them shows that `p` may be drawn before `q`.
bool may_precede(const Polygon& p, const Polygon& q);

}  // namespace durer
