// Applies a filter to a copy of a mesh, for the methods that need whole triangles.
#pragma once

#include "renderer/section/caps.h"

namespace durer {

/// If `cap` is given, the section is capped.
Geometry trimmed(const Geometry& geometry, const GeometryFilter& filter, std::optional<CapStyle> cap,
                 const Progress& progress);

}  // namespace durer
