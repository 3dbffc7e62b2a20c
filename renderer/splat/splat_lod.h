// Builds the LODs of splats. An inner node merges the splats of its children in groups of four, by matching their
// moments (Kerbl et al., "A Hierarchical 3D Gaussian Representation", 2024).
#pragma once

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/geometry/splat_cloud.h"

namespace durer {

void store_splat_words(SplatCloud& cloud, size_t splat, const SplatWords& words);
/// Sets the count, the box and the reach of a node whose first `count` splats are stored, and makes the rest invisible.
void close_splat_node(SplatCloud& cloud, uint32_t node, uint32_t count);
/// Fills the inner nodes. The leaves must be closed.
void build_splat_lods(SplatCloud& cloud, ThreadPool& pool, Progress& progress);

}  // namespace durer
