// Triangulates planar polygons with holes.
#pragma once

#include <array>

#include "formats/mesh/curves.h"

namespace durer {

/// Returns the normal of a loop, scaled by twice its area.
dvec3 area_vector(const Polyline& loop);

/// Removes points that equal the one before, including a last one that closes the loop.
void remove_repeated_points(Polyline& loop);

/// The first loop is the outline, and the triangles wind as it does. Holes may wind either way. Each is joined to the
/// outline by a bridge (Eberly, "Triangulation by Ear Clipping", 2002), in time proportional to the number of points.
std::vector<std::array<dvec3, 3>> triangulate_with_holes(std::vector<Polyline> loops);

}  // namespace durer
