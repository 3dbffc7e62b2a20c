// Recognises the edge, the hole or the plane at a picked triangle. Results are in world coordinates.
#pragma once

#include "renderer/query/circle_fit.h"
#include "renderer/query/pick.h"

namespace durer {

/// Returns the feature edge of the picked face that is nearest to the picked point, as a polyline from corner to
/// corner. A loop repeats its first point. The result is empty if the face has no such edge nearby.
std::vector<dvec3> edge_near(const Picked& picked);

/// Returns the circle of a round rim within `reach` of the picked point, or else of the picked cylinder, or else of the
/// face's nearest edge.
std::optional<Circle> circle_near(const Picked& picked, double reach);

dvec3 face_normal_at(const Picked& picked);

/// Returns the length of a polyline or, if it follows a circle, of that arc.
double edge_length(std::span<const dvec3> polyline);

}  // namespace durer
