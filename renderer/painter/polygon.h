// Convex pieces of triangles after the perspective divide, where planes are still planes and every line of sight runs
// along z. Greater z is nearer.
#pragma once

#include <array>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

/// Everything in it varies linearly over a polygon.
struct PolygonCorner {
  dvec3 position;
  /// The weights of the source triangle's corners, each divided by w.
  dvec3 weights;
};

struct Polygon {
  std::vector<PolygonCorner> corners;
  /// dot(plane, (p, 1)) is the distance of p in front, that is on the eye's side.
  dvec4 plane{0};
  DBox box;
  uint32_t source = 0;
};

/// The part of a clip-space triangle that lies in the view; no corners if there is none, or if it is seen edge on.
Polygon polygon_in_view(const std::array<dvec4, 3>& clip, uint32_t source);

struct Sides {
  bool in_front = false;
  bool behind = false;
};

/// On which sides of a plane the polygon has corners. Those that lie in it count for neither.
Sides sides_of(const Polygon& polygon, const dvec4& plane);

/// The parts behind and in front of the plane.
std::array<Polygon, 2> split_polygon(const Polygon& polygon, const dvec4& plane);

/// Newell's tests: true if any shows that drawing `p` before `q` is right.
bool may_precede(const Polygon& p, const Polygon& q);

}  // namespace durer
