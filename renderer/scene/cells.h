// Builds a large mesh's geometry one cell of space at a time. Cells are independent and fit the processor's cache, and
// each one's input is let go as its output is made, so the peak of memory is little more than the result.
#pragma once

#include "renderer/scene/geometry.h"

namespace durer {

/// Generates the same normals as generate_normals() would.
Geometry build_in_cells(Mesh mesh, size_t cell_primitives, ThreadPool& pool, Progress& progress);

}  // namespace durer
