#pragma once

#include "shaders_cpu/surface_values.h"

namespace durer {

/// Shades with the base colour plus emission. The lit shaders use this for unlit materials, and for lines and points
/// that have no normals.
void shade_unlit(MaterialReader& reader);

/// Adds the material's emission to batch.radiance.
void add_emission(MaterialReader& reader);

}  // namespace durer
