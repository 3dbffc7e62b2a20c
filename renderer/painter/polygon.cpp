#include "renderer/painter/polygon.h"

#include <algorithm>

namespace durer {
namespace {

/// In a view that is 2 units wide, this is far below a subpixel, and above the rounding of stored positions.
constexpr double kTolerance = 2e-7;

/// Keeps the part where `distance` is positive (Sutherland and Hodgman, 1974).
template <class Corner, class Distance, class Mix>
std::vector<Corner> kept_side(const std::vector<Corner>& corners, double tolerance, const Distance& distance,
                              const Mix& mix) {
  std::vector<Corner> kept;
  kept.reserve(corners.size() + 1);
  for (size_t i = 0; i < corners.size(); ++i) {
    const Corner& next = corners[(i + 1) % corners.size()];
    const double from = distance(corners[i]);
    const double to = distance(next);
    if (from >= -tolerance) kept.push_back(corners[i]);
    if (std::min(from, to) < -tolerance && std::max(from, to) > tolerance)
      kept.push_back(mix(corners[i], next, from / (from - to)));
  }
  return kept;
}

void fit_box(Polygon& polygon) {
  polygon.box = {};
  for (const PolygonCorner& corner : polygon.corners) polygon.box.add(corner.position);
}

/// Returns true if an edge of `a` separates it from `b` in screen space.
bool has_separating_side(const Polygon& a, const Polygon& b) {
  for (size_t i = 0; i < a.corners.size(); ++i) {
    const dvec2 start(a.corners[i].position);
    const dvec2 side = dvec2(a.corners[(i + 1) % a.corners.size()].position) - start;
    const double slack = kTolerance * (std::abs(side.x) + std::abs(side.y));
    const auto reach = [&](const Polygon& polygon) {
      std::pair<double, double> range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
      for (const PolygonCorner& corner : polygon.corners) {
        const double across = side.x * (corner.position.y - start.y) - side.y * (corner.position.x - start.x);
        range = {std::min(range.first, across), std::max(range.second, across)};
      }
      return range;
    };
    const auto [a_low, a_high] = reach(a);
    const auto [b_low, b_high] = reach(b);
    if (slack > 0 && (b_low >= a_high - slack || a_low >= b_high - slack)) return true;
  }
  return false;
}

}  // namespace

Polygon polygon_in_view(const std::array<dvec4, 3>& clip, uint32_t source) {
  // The planes lie slightly outside the view, because anti-aliasing moves samples outward.
  constexpr double kReach = 1.05;
  static constexpr std::array<dvec4, 5> kPlanes{dvec4(0, 0, -1, 1), dvec4(1, 0, 0, kReach), dvec4(-1, 0, 0, kReach),
                                                dvec4(0, 1, 0, kReach), dvec4(0, -1, 0, kReach)};
  const auto at = [&](const dvec3& weights) {
    return clip[0] * weights[0] + clip[1] * weights[1] + clip[2] * weights[2];
  };
  std::vector<dvec3> weights{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  for (const dvec4& plane : kPlanes) {
    if (std::min({glm::dot(plane, clip[0]), glm::dot(plane, clip[1]), glm::dot(plane, clip[2])}) >= 0) continue;
    weights = kept_side(
        weights, 0, [&](const dvec3& w) { return glm::dot(plane, at(w)); },
        [](const dvec3& a, const dvec3& b, double fraction) { return glm::mix(a, b, fraction); });
  }
  Polygon polygon{.source = source};
  dvec3 normal(0);
  for (const dvec3& corner : weights) {
    const dvec4 point = at(corner);
    polygon.corners.push_back({dvec3(point) / point.w, corner / point.w});
    if (polygon.corners.size() < 3) continue;
    const dvec3& first = polygon.corners.front().position;
    normal += glm::cross((polygon.corners.end() - 2)->position - first, polygon.corners.back().position - first);
  }
  if (!(std::abs(normal.z) > 1e-14)) return {};
  normal = glm::normalize(normal.z < 0 ? -normal : normal);
  polygon.plane = dvec4(normal, -glm::dot(normal, polygon.corners.front().position));
  fit_box(polygon);
  return polygon;
}

Sides sides_of(const Polygon& polygon, const dvec4& plane) {
  Sides sides;
  for (const PolygonCorner& corner : polygon.corners) {
    const double distance = glm::dot(plane, dvec4(corner.position, 1));
    sides.in_front |= distance > kTolerance;
    sides.behind |= distance < -kTolerance;
  }
  return sides;
}

std::array<Polygon, 2> split_polygon(const Polygon& polygon, const dvec4& plane) {
  const auto submesh = [&](const dvec4& keep) {
    const auto mix = [](const PolygonCorner& a, const PolygonCorner& b, double fraction) {
      return PolygonCorner{glm::mix(a.position, b.position, fraction), glm::mix(a.weights, b.weights, fraction)};
    };
    Polygon piece{kept_side(
                      polygon.corners, kTolerance,
                      [&](const PolygonCorner& c) { return glm::dot(keep, dvec4(c.position, 1)); }, mix),
                  polygon.plane,
                  {},
                  polygon.source};
    fit_box(piece);
    return piece;
  };
  return {submesh(-plane), submesh(plane)};
}

bool may_precede(const Polygon& p, const Polygon& q) {
  const auto apart_along = [&](int axis) {
    return p.box.high[axis] <= q.box.low[axis] + kTolerance || q.box.high[axis] <= p.box.low[axis] + kTolerance;
  };
  return p.box.high.z <= q.box.low.z ||                           // their depth ranges do not overlap, or else
         apart_along(0) || apart_along(1) ||                      // 1, 2: their x or y ranges do not;
         !sides_of(p, q.plane).in_front ||                        // 3: p is wholly behind q's plane;
         !sides_of(q, p.plane).behind ||                          // 4: q is wholly in front of p's;
         has_separating_side(p, q) || has_separating_side(q, p);  // 5: their projections are disjoint
}

}  // namespace durer
