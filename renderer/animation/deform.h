// Morphs and skins meshes (linear blend skinning), a vector of vertices at a time.
#pragma once

#include "renderer/animation/deformation.h"

namespace durer {

struct DeformJob {
  const Deformation* source = nullptr;
  std::span<const double> weights;
  /// The three rows of each joint's matrix, or of one matrix for the whole mesh. They map the source's stored
  /// coordinates to the result's.
  std::vector<std::array<vec4, 3>> matrices;
  /// A copy of the source's geometry, whose vertices and boxes are replaced.
  Geometry* result = nullptr;
};

void deform(std::span<const DeformJob> jobs, ThreadPool& pool);

}  // namespace durer
