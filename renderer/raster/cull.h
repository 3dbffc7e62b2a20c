// Frustum culling: projects the boxes of a vector of clusters at a time.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Adds items for the clusters in begin..end that may be in view to frame.lists[list].
void cull_clusters(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list);

}  // namespace durer
