// Computes the exact bounds of a transformed mesh without visiting most of its vertices.
#pragma once

#include <functional>

#include "renderer/geometry/geometry.h"

namespace durer {

using PrimitiveTest = std::function<bool(uint32_t primitive, const Cluster& cluster)>;

/// Grows `box` to contain the mesh under `transform`, which applies to the mesh's own coordinates. If `is_wanted` is
/// given, only the primitives that it accepts count.
void grow_to_hold(DBox& box, const Geometry& geometry, const dmat4& transform, const PrimitiveTest& is_wanted = {});

}  // namespace durer
