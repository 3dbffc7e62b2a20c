// Primitive assembly, ahead of binning, for the clusters that tiles should not each transform for themselves: those
// that need clipping or are partly hidden, those that cover many tiles, and those that a vertex stage has moved.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Adds the cluster's visible primitives to frame.lists[list], in small groups.
void assemble_cluster(Frame& frame, const Draw& draw, uint32_t cluster, uint16_t list);

}  // namespace durer
