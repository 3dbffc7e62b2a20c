// assimp's animations as glTF's.
#pragma once

#include <assimp/scene.h>

#include <map>

#include "helpers/glb_writer.h"

namespace durer::helper {

struct WrittenNode {
  size_t index = 0;
  /// The product of these nodes' transforms is the written node's. The last is the node itself, and the others are
  /// pivots.
  std::vector<const aiNode*> chain;
  /// The written nodes that hold its morph targets, and how many each has.
  std::map<size_t, unsigned> morphed;
};

void write_clip(const aiAnimation& source, const std::vector<WrittenNode>& nodes, GlbWriter& glb);

}  // namespace durer::helper
