// Tessellates the curves of drawings and building models.
#pragma once

#include <span>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

using Polyline = std::vector<dvec3>;

/// Returns the points of centre + u cos(t) + v sin(t), for t from `start` through `sweep` radians, with both ends.
Polyline tessellate_arc(const dvec3& centre, const dvec3& u, const dvec3& v, double start, double sweep,
                        int steps_per_turn);

/// Returns the circular arc from `a` through `b` to `c`, or the three points if they lie on a line.
Polyline tessellate_arc_through(const dvec3& a, const dvec3& b, const dvec3& c, int steps_per_turn);

/// Evaluates a NURBS curve by de Boor's algorithm. Missing weights are 1. If the knots do not suit the degree, the
/// result is empty.
Polyline tessellate_nurbs(std::span<const dvec3> controls, std::span<const double> weights,
                          std::span<const double> knots, double degree);

/// Returns a smooth curve through the points (Catmull-Rom).
Polyline tessellate_interpolating_spline(std::span<const dvec3> points, bool is_closed);

/// Returns the angle from `start` counter-clockwise to `end`. Equal angles are a whole turn apart.
double sweep_between(double start, double end);

}  // namespace durer
