// Computes the exact bounds of a transformed mesh without visiting most of its vertices.
#pragma once

#include "renderer/geometry/geometry_kind.h"

namespace durer {

/// Grows `box` to contain the mesh under `transform`, which applies to the mesh's own coordinates. If `is_wanted` is
/// given, only the primitives that it accepts count.
void grow_to_hold(DBox& box, const Geometry& geometry, const dmat4& transform, const PrimitiveTest& is_wanted = {});

}  // namespace durer
