// A copy of a mesh with a filter carried out, for the methods that need every triangle to be a whole one.
#pragma once

#include "renderer/scene/geometry_filter.h"

namespace durer {

/// With a `cap_material`, the cut is closed with faces of that.
Geometry trimmed(const Geometry& geometry, const GeometryFilter& filter, std::optional<uint32_t> cap_material,
                 const Progress& progress);

}  // namespace durer
