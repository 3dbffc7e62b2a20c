#pragma once

#include "renderer/scene/clusters.h"

namespace durer {

/// The same geometry with texture coordinates: each face shows the image as projected along its nearest axis, once
/// over the longest side of the whole.
ClusterSet box_mapped(const ClusterSet& set, const Progress& progress);

}  // namespace durer
