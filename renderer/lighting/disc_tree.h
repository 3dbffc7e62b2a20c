// A disc for each node of a lattice, and a hierarchy of merged discs over them.
#pragma once

#include "renderer/lighting/lattice.h"

namespace durer {

struct Disc {
  vec3 centre{0};
  float area = 0;
  /// The normal always points to the positive side of its dominant axis. The side that it points to is side 0.
  vec3 normal{0};
  /// The radius of a sphere that contains all the leaves below this disc.
  float radius = 0;
  /// The mean width of those leaves.
  float grain = 0;
  /// Twice the radius, limited to the width of a loose cluster with the same area.
  float width = 0;
  uint32_t first_child = 0;
  uint32_t child_count = 0;
};

/// There is a tree for each axis, of the discs that face mostly along it, so that merging never cancels normals.
struct DiscTree {
  static constexpr uint32_t kChildren = 4;

  struct Leaf {
    /// The side of the lattice that is the disc's side 0; kNoIndex for the padding between trees.
    uint32_t side = kNoIndex;
    vec3 colour{0};
  };

  /// The leaves first, with neighbours in space together, and each parent after its children.
  std::vector<Disc> discs;
  /// The number of leaves is a multiple of the SIMD width.
  std::vector<Leaf> leaves;
  std::vector<uint32_t> roots;
};

DiscTree build_disc_tree(const Surfaces& surfaces, const SitedLattice& nodes, ThreadPool& pool, Progress& progress);

}  // namespace durer
