// A copy of a mesh with a filter carried out, for the methods that need every triangle to be a whole one.
#pragma once

#include "renderer/scene/caps.h"

namespace durer {

/// With a `cap`, the cut is closed.
Geometry trimmed(const Geometry& geometry, const GeometryFilter& filter, std::optional<CapStyle> cap,
                 const Progress& progress);

}  // namespace durer
