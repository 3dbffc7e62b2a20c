// Distinguishes the outlines of rooms from those of solids, so that a section leaves rooms open.
#pragma once

#include <functional>
#include <map>

#include "renderer/section/outline_fill.h"

namespace durer {

/// The outlines of each node. They run counter-clockwise around a solid.
using OutlinesByNode = std::map<uint32_t, Outlines>;

/// Clears is_filled for each outline that encloses other geometry, or that faces inward and has several materials.
/// `is_shut_in` says whether a point has surfaces on both sides of the plane.
void leave_rooms_open(OutlinesByNode& outlines, const std::function<bool(const dvec2&)>& is_shut_in);

/// Returns true if a point is inside a triangle or on its edge, for either winding.
bool covers(const Triangle2& triangle, const dvec2& point);

}  // namespace durer
