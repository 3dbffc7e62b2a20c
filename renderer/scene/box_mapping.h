#pragma once

#include "renderer/scene/geometry.h"

namespace durer {

/// The same geometry with texture coordinates: each face shows the image as projected along its nearest axis, once
/// over the longest side of the whole.
Geometry box_mapped(const Geometry& geometry, const Progress& progress);

}  // namespace durer
