// The tightest box around a transformed mesh, found without visiting most of its vertices.
#pragma once

#include <functional>

#include "renderer/scene/geometry.h"

namespace durer {

using PrimitiveTest = std::function<bool(uint32_t primitive, const Cluster& cluster)>;

/// Grows `box` to hold the mesh under `transform`, which starts from the mesh's own coordinates. With `is_wanted`, only
/// those primitives count.
void grow_to_hold(DBox& box, const Geometry& geometry, const dmat4& transform, const PrimitiveTest& is_wanted = {});

}  // namespace durer
