// Fills the outlines that a plane cuts from a mesh, by a sweep into trapezoids.
#pragma once

#include <array>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

using Segment2 = std::array<dvec2, 2>;
using Triangle2 = std::array<dvec2, 3>;

/// Segments join where their ends are equal, or across a gap of up to `widest_gap`. What does not close is left out.
/// Inside is where the outlines wind, or if their directions disagree, where a line from outside has crossed an odd
/// number. The triangles are counter-clockwise.
std::vector<Triangle2> fill_outlines(const std::vector<Segment2>& segments, double widest_gap);

}  // namespace durer
