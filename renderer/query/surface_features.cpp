#include "renderer/query/surface_features.h"

#include "renderer/query/surface_walk.h"

namespace durer {
namespace {

/// These limits keep a click on a dense scan responsive.
constexpr size_t kMaxSearchedTriangles = 2000;
constexpr size_t kMaxEdgePoints = 20'000;
/// Any three points lie on a circle, so a fourth must confirm it.
constexpr size_t kMinPointsOfArc = 4;

double angle_between(const dvec3& a, const dvec3& b) {
  return glm::degrees(std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b)));
}

double distance_to_segment(const dvec3& point, const dvec3& from, const dvec3& to) {
  const double along = glm::dot(point - from, to - from) / (glm::dot(to - from, to - from) + 1e-300);
  return glm::distance(point, glm::mix(from, to, std::clamp(along, 0.0, 1.0)));
}

struct ChainEnd {
  uint32_t triangle;
  size_t corner;
};

/// Returns the next vertex of a line or a smooth curve that arrives at `end` from `previous`, unless the edge ends
/// there.
std::optional<ChainEnd> next_on_edge(SurfaceWalk& walk, const ChainEnd& end, const dvec3& previous,
                                     std::optional<bool>& is_straight) {
  // These are in degrees.
  constexpr double kMaxTurn = 35;
  constexpr double kMaxTurnOfLine = 0.1;
  // A curve's segments have similar lengths, which tells it from a line that it joins tangentially. Only the equal
  // segments of a circle carry it across a junction, such as a cylinder's seam.
  constexpr double kMaxLengthRatio = 2.5;
  constexpr double kMaxLengthRatioAtJunction = 1.02;
  const dvec3 here = walk.corner(end.triangle, end.corner);
  std::vector<dvec3> branches;
  std::optional<ChainEnd> best;
  double turn = kMaxTurn;
  for (const auto& [triangle, k] : walk.fan_at(end.triangle, end.corner)) {
    for (const auto& [edge, other] : {std::pair{k, k + 1}, {k + 2, k + 2}}) {
      const dvec3 next = walk.corner(triangle, other);
      if (next == previous || next == here || std::count(branches.begin(), branches.end(), next) > 0 ||
          !walk.is_feature(triangle, edge))
        continue;
      branches.push_back(next);
      const double own = angle_between(here - previous, next - here);
      if (own < turn) best = ChainEnd{triangle, other % 3};
      turn = std::min(turn, own);
    }
  }
  if (!best) return std::nullopt;
  const double stretch = glm::distance(walk.corner(best->triangle, best->corner), here) / glm::distance(here, previous);
  const bool is_collinear = turn < kMaxTurnOfLine;
  const bool goes_on = is_collinear ? branches.size() == 1
                                    : std::max(stretch, 1 / stretch) <
                                          (branches.size() == 1 ? kMaxLengthRatio : kMaxLengthRatioAtJunction);
  if (!goes_on || is_straight == !is_collinear) return std::nullopt;
  is_straight = is_collinear;
  return best;
}

std::vector<dvec3> nearest_edge(SurfaceWalk& walk, const dvec3& point, double& distance) {
  std::optional<ChainEnd> start;
  distance = std::numeric_limits<double>::max();
  for (const uint32_t triangle : walk.flood(kMaxSearchedTriangles, [](uint32_t /*triangle*/) { return true; })) {
    for (size_t k = 0; k < 3; ++k) {
      const double own = distance_to_segment(point, walk.corner(triangle, k), walk.corner(triangle, k + 1));
      if (own >= distance || !walk.is_feature(triangle, k)) continue;
      distance = own;
      start = {triangle, k};
    }
  }
  if (!start) return {};
  std::vector<dvec3> chain{walk.corner(start->triangle, start->corner),
                           walk.corner(start->triangle, start->corner + 1)};
  std::optional<bool> is_straight;
  for (const size_t corner : {(start->corner + 1) % 3, start->corner}) {
    std::optional<ChainEnd> end = ChainEnd{start->triangle, corner};
    while (chain.front() != chain.back() && chain.size() < kMaxEdgePoints &&
           (end = next_on_edge(walk, *end, chain[chain.size() - 2], is_straight)))
      chain.push_back(walk.corner(end->triangle, end->corner));
    std::reverse(chain.begin(), chain.end());
  }
  return chain;
}

std::vector<dvec3> corners_in(const SurfaceWalk& walk, std::span<const uint32_t> triangles) {
  std::vector<dvec3> points;
  for (const uint32_t triangle : triangles)
    points.insert(points.end(), {walk.corner(triangle, 0), walk.corner(triangle, 1), walk.corner(triangle, 2)});
  return points;
}

/// Grows a cylinder from two triangles, and returns it with the angle in degrees that its normals span.
std::pair<std::optional<Circle>, double> grown_cylinder(SurfaceWalk& walk, const std::array<uint32_t, 2>& seeds,
                                                        const dvec3& axis) {
  constexpr double kMaxError = 3e-3;
  constexpr double kMaxTilt = 0.1;
  constexpr size_t kMaxTriangles = 1000;
  const std::optional<Circle> rough = fit_circle(corners_in(walk, seeds), axis);
  const auto fits = [&](uint32_t triangle) {
    const std::vector<dvec3> corners = corners_in(walk, {&triangle, 1});
    return std::abs(glm::dot(walk.normal(triangle), axis)) < kMaxTilt &&
           std::all_of(corners.begin(), corners.end(),
                       [&](const dvec3& corner) { return rough->error_of(corner) < kMaxError; });
  };
  if (!rough || !fits(seeds[0]) || !fits(seeds[1])) return {};
  const std::vector<uint32_t> wall = walk.flood(kMaxTriangles, fits);
  double span = 0;
  for (const uint32_t triangle : wall)
    span = std::max(span, angle_between(walk.normal(triangle), walk.normal(seeds[0])));
  // The two seeds always fit, so the wall must turn further than they do.
  if (span < 1.5 * angle_between(walk.normal(seeds[1]), walk.normal(seeds[0]))) return {};
  return {fit_circle(corners_in(walk, wall), axis), span};
}

std::optional<Circle> cylinder_at(SurfaceWalk& walk, const Picked& picked) {
  // These angles are in degrees. A narrower strip of any curved surface resembles a cylinder.
  constexpr double kMinSeedAngle = 0.5;
  constexpr double kMinSpan = 25;
  constexpr size_t kMaxSeeds = 16;
  const uint32_t first = picked.primitive;
  std::pair<std::optional<Circle>, double> best{std::nullopt, kMinSpan};
  for (const uint32_t second : walk.flood(kMaxSeeds, [](uint32_t /*triangle*/) { return true; })) {
    if (angle_between(walk.normal(first), walk.normal(second)) < kMinSeedAngle) continue;
    // The axis is at right angles to both normals or, where the facets are skewed, along one of the edges.
    for (size_t k = 0; k < 4 && best.second < 90; ++k) {
      const dvec3 axis = k == 0 ? glm::cross(walk.normal(first), walk.normal(second))
                                : walk.corner(first, k) - walk.corner(first, k + 1);
      if (const auto grown = grown_cylinder(walk, {first, second}, normalize_or(axis, dvec3(0, 0, 1)));
          grown.second > best.second)
        best = grown;
    }
  }
  if (std::optional<Circle>& circle = best.first)
    circle->centre += circle->axis * glm::dot(picked.point - circle->centre, circle->axis);
  return best.first;
}

std::optional<Circle> arc_of(std::span<const dvec3> polyline) {
  return polyline.size() >= kMinPointsOfArc ? circle_through(polyline) : std::nullopt;
}

}  // namespace

std::vector<dvec3> edge_near(const Picked& picked) {
  SurfaceWalk walk(picked);
  double distance = 0;
  return nearest_edge(walk, picked.point, distance);
}

std::optional<Circle> circle_near(const Picked& picked, double reach) {
  SurfaceWalk walk(picked);
  double distance = 0;
  const std::optional<Circle> rim = arc_of(nearest_edge(walk, picked.point, distance));
  if (rim && distance <= reach) return rim;
  const std::optional<Circle> cylinder = cylinder_at(walk, picked);
  return cylinder ? cylinder : rim;
}

dvec3 face_normal_at(const Picked& picked) { return SurfaceWalk(picked).normal(picked.primitive); }

double edge_length(std::span<const dvec3> polyline) {
  const std::optional<Circle> circle = arc_of(polyline);
  double length = 0;
  for (size_t i = 1; i < polyline.size(); ++i) {
    const double chord = glm::distance(polyline[i - 1], polyline[i]);
    length += circle ? 2 * circle->radius * std::asin(std::min(chord / (2 * circle->radius), 1.0)) : chord;
  }
  return length;
}

}  // namespace durer
