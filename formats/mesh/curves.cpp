#include "formats/mesh/curves.h"

#include <algorithm>

namespace durer {
namespace {

constexpr size_t kStepsPerSpan = 8;
constexpr size_t kMaxDegree = 25;

}  // namespace

Polyline tessellate_arc(const dvec3& centre, const dvec3& u, const dvec3& v, double start, double sweep,
                        int steps_per_turn) {
  const double turns = std::abs(sweep) < 2 * kPi ? std::abs(sweep) / (2 * kPi) : 1;
  const int steps = std::max(static_cast<int>(std::ceil(turns * steps_per_turn - 1e-6)), 2);
  Polyline points;
  for (int i = 0; i <= steps; ++i) {
    const double angle = start + sweep * i / steps;
    points.push_back(centre + u * std::cos(angle) + v * std::sin(angle));
  }
  if (turns == 1) points.back() = points.front();
  return points;
}

Polyline tessellate_arc_through(const dvec3& a, const dvec3& b, const dvec3& c, int steps_per_turn) {
  const dvec3 ab = b - a;
  const dvec3 ac = c - a;
  const dvec3 normal = glm::cross(ab, ac);
  const double squared = glm::dot(normal, normal);
  if (!(squared > 1e-16 * glm::dot(ab, ab) * glm::dot(ac, ac))) return {a, b, c};
  const dvec3 centre =
      a + (glm::cross(normal, ab) * glm::dot(ac, ac) + glm::cross(ac, normal) * glm::dot(ab, ab)) / (2 * squared);
  const dvec3 u = a - centre;
  const dvec3 v = glm::cross(normal / std::sqrt(squared), u);
  const double end = std::atan2(glm::dot(c - centre, v), glm::dot(c - centre, u));
  Polyline points = tessellate_arc(centre, u, v, 0, sweep_between(0, end), steps_per_turn);
  points.front() = a;
  points.back() = c;
  return points;
}

Polyline tessellate_nurbs(std::span<const dvec3> controls, std::span<const double> weights,
                          std::span<const double> knots, double degree) {
  if (!(degree >= 1 && degree <= kMaxDegree)) return {};
  const auto order = static_cast<size_t>(degree) + 1;
  if (controls.size() < order || knots.size() != controls.size() + order) return {};
  const auto point_at = [&](size_t span, double t) {
    std::array<dvec4, kMaxDegree + 1> points{};
    const size_t first = span + 1 - order;
    for (size_t i = 0; i < order; ++i)
      points[i] = dvec4(controls[first + i], 1) * (first + i < weights.size() ? weights[first + i] : 1);
    for (size_t level = 1; level < order; ++level) {
      for (size_t i = order - 1; i >= level; --i)
        points[i] = glm::mix(points[i - 1], points[i],
                             (t - knots[first + i]) / (knots[first + i + order - level] - knots[first + i]));
    }
    return dvec3(points[order - 1]) / points[order - 1].w;
  };
  const size_t steps = order == 2 ? 1 : kStepsPerSpan * (controls.size() < 2 * order ? 2 : 1);
  Polyline curve;
  for (size_t span = order - 1; span < controls.size(); ++span) {
    for (size_t step = curve.empty() ? 0 : 1; step <= steps && knots[span + 1] > knots[span]; ++step)
      curve.push_back(point_at(
          span, glm::mix(knots[span], knots[span + 1], static_cast<double>(step) / static_cast<double>(steps))));
  }
  return curve;
}

Polyline tessellate_interpolating_spline(std::span<const dvec3> points, bool is_closed) {
  const std::ptrdiff_t count = std::ssize(points);
  if (count < 2) return {};
  const auto at = [&](std::ptrdiff_t i) {
    return points[static_cast<size_t>(is_closed ? (i + count) % count : std::clamp<std::ptrdiff_t>(i, 0, count - 1))];
  };
  Polyline curve{points.front()};
  for (std::ptrdiff_t i = 0; i < (is_closed ? count : count - 1); ++i) {
    const std::array bezier{at(i), at(i) + (at(i + 1) - at(i - 1)) / 6.0, at(i + 1) - (at(i + 2) - at(i)) / 6.0,
                            at(i + 1)};
    const Polyline piece = tessellate_nurbs(bezier, {}, std::array<double, 8>{0, 0, 0, 0, 1, 1, 1, 1}, 3);
    curve.insert(curve.end(), piece.begin() + 1, piece.end());
  }
  return curve;
}

double sweep_between(double start, double end) {
  const double sweep = std::fmod(end - start, 2 * kPi);
  return sweep > 1e-9 ? sweep : std::min(sweep + 2 * kPi, 2 * kPi);
}

}  // namespace durer
