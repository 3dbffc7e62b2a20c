// Builds a large mesh's geometry one spatial cell at a time. Cells are independent and fit in the processor's cache.
// Each cell's input is freed as its output is made, so peak memory is little more than the result.
#pragma once

#include "renderer/geometry/geometry.h"

namespace durer {

/// Generates the same normals as generate_normals() would.
Geometry build_in_cells(Mesh mesh, size_t cell_primitives, ThreadPool& pool, Progress& progress);

}  // namespace durer
