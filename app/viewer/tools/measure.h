#pragma once

#include <optional>
#include <span>

#include <vector>
#include "renderer/core/math.h"

namespace durer {

/// The angle is at the second point, in degrees, and the radius is of the circle through all three.
enum class Measure { Distance, Angle, Radius };

constexpr size_t points_of(Measure measure) { return measure == Measure::Distance ? 2 : 3; }

struct Measurement {
  Measure kind = Measure::Distance;
  std::vector<dvec3> points;

  bool operator==(const Measurement&) const = default;
};

/// Computes a measurement. Returns nothing if the points coincide or, for a radius, are collinear.
std::optional<double> measured(Measure measure, std::span<const dvec3> points);

}  // namespace durer
