#pragma once

#include "renderer/geometry/geometry.h"

namespace durer {

/// Returns a copy with texture coordinates made by box mapping: each face is projected along its dominant axis, and the
/// image spans the longest side of the bounds once.
Geometry box_mapped(const Geometry& geometry, const Progress& progress);

}  // namespace durer
