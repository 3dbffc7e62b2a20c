#pragma once

#include "shaders_cpu/surface_values.h"

namespace durer {

/// Base colour plus emission. The lit shaders use it for lines and points that have no normals.
void shade_unlit(const Surface& surface, const Uniforms& uniforms, FragmentBatch& batch);

/// Adds the material's emission to batch.radiance.
void add_emission(const Surface& surface, const Uniforms& uniforms, FragmentBatch& batch);

}  // namespace durer
