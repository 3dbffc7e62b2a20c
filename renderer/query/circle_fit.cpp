#include "renderer/query/circle_fit.h"

#include <algorithm>

namespace durer {

std::optional<Circle> fit_circle(std::span<const dvec3> points, const dvec3& axis) {
  dvec3 mean(0);
  for (const dvec3& point : points) mean += (point - points.front()) / static_cast<double>(points.size());
  mean += points.front();
  const glm::dmat2x3 plane(perpendicular(axis), glm::cross(axis, perpendicular(axis)));
  glm::dmat2 moments(0);
  dvec2 weighted(0);
  for (const dvec3& point : points) {
    const dvec2 flat = (point - mean) * plane;
    moments += glm::outerProduct(flat, flat);
    weighted += flat * (glm::dot(flat, flat) / 2);
  }
  const double spread = moments[0][0] + moments[1][1];
  constexpr double kMinRoundness = 1e-11;  // Stored positions are no more precise than the root of this.
  if (!(glm::determinant(moments) > kMinRoundness * spread * spread)) return std::nullopt;
  const dvec2 centre = glm::inverse(moments) * weighted;
  return Circle{mean + plane * centre, axis,
                std::sqrt(glm::dot(centre, centre) + spread / static_cast<double>(points.size()))};
}

std::optional<Circle> circle_through(std::span<const dvec3> polyline) {
  constexpr double kMaxError = 2e-3;
  if (polyline.size() < 3) return std::nullopt;
  dvec3 normal(0);
  for (size_t i = 2; i < polyline.size(); ++i)
    normal += glm::cross(polyline[i - 1] - polyline[0], polyline[i] - polyline[0]);
  const std::optional<Circle> circle = fit_circle(polyline, normalize_or(normal, dvec3(0, 0, 1)));
  const auto lies_on_it = [&](const dvec3& point) {
    return circle->error_of(point) < kMaxError &&
           std::abs(glm::dot(point - circle->centre, circle->axis)) < kMaxError * circle->radius;
  };
  return circle && std::all_of(polyline.begin(), polyline.end(), lies_on_it) ? circle : std::nullopt;
}

}  // namespace durer
