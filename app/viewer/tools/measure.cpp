#include "app/viewer/tools/measure.h"

namespace durer {

std::optional<double> measured(Measure measure, std::span<const dvec3> points) {
  const dvec3 first = points[0] - points[1];
  if (measure == Measure::Distance) return glm::length(first);
  const dvec3 second = points[2] - points[1];
  const double lengths = glm::length(first) * glm::length(second);
  if (!(lengths > 0)) return std::nullopt;
  const double sine = glm::length(glm::cross(first, second)) / lengths;
  if (measure == Measure::Angle) return glm::degrees(std::atan2(sine, glm::dot(first, second) / lengths));
  constexpr double kMinSine = 1e-6;  // Stored positions are no more precise than this.
  return sine > kMinSine ? std::optional(glm::distance(points[0], points[2]) / (2 * sine)) : std::nullopt;
}

}  // namespace durer
