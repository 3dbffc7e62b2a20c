// The lattice defines where light is stored on surfaces, in place of a light map. Small triangles share a node at each
// vertex. A large triangle has a grid of its own, which the shader samples, so no more triangles are rasterised than
// before (after Yuksel et al., "Mesh Colors", 2010). Every node has a front side and a back side.
#pragma once

#include <optional>
#include "renderer/trace/surfaces.h"

namespace durer {

/// The nodes of one triangle. A grid is a square with one side collapsed to the apex, so that a long, thin triangle can
/// have many rows and few columns. At (s, t), the barycentrics of the apex and the next two corners are 1 - s, s (1 -
/// t) and s t.
struct Patch {
  static constexpr uint32_t kMaxCells = 4095;

  /// The nodes of the three corners. A grid stores only its first node, and the others follow row by row.
  std::array<uint32_t, 3> nodes{};
  /// The rows, the columns and the apex, packed in 12, 12 and 2 bits. It is 0 if there is no grid.
  uint32_t shape = 0;

  static Patch grid(uint32_t first_node, uint32_t rows, uint32_t columns, uint32_t apex) {
    return {{first_node, 0, 0}, rows | columns << 12 | apex << 24};
  }

  [[nodiscard]] bool is_grid() const { return shape != 0; }
  // Without a grid, a triangle is one cell.
  [[nodiscard]] uint32_t rows() const { return is_grid() ? shape & kMaxCells : 1; }
  [[nodiscard]] uint32_t columns() const { return is_grid() ? shape >> 12 & kMaxCells : 1; }
  [[nodiscard]] uint32_t apex() const { return shape >> 24; }
  [[nodiscard]] uint32_t grid_nodes() const { return is_grid() ? (rows() + 1) * (columns() + 1) : 0; }
  [[nodiscard]] uint32_t node(uint32_t row, uint32_t column) const {
    return is_grid() ? nodes[0] + row * (columns() + 1) + column : nodes[row * (1 + column)];
  }

  /// Returns the barycentrics of corners 1 and 2 at a node. A node on an edge is moved slightly inward, out of any wall
  /// that stands there.
  [[nodiscard]] vec2 weights_at(uint32_t row, uint32_t column) const;
  /// Picks one of the nodes around a point, with a probability equal to its interpolation weight. `u` is uniform in the
  /// unit square.
  [[nodiscard]] uint32_t node_near(const vec2& weights, const vec2& u) const;
};

/// The location of a node, as a triangle and barycentrics.
struct Site {
  uint32_t triangle = kNoIndex;
  vec2 weights{0};
};

struct Lattice {
  static constexpr uint32_t kNodesPerBlock = 16;

  Buffer<Patch> patches;  ///< There is a patch for each triangle, in the order of Surfaces.
  /// The count is rounded up to whole blocks, so the last few nodes may be unused.
  uint32_t node_count = 0;

  [[nodiscard]] uint32_t side_count() const { return 2 * node_count; }
  [[nodiscard]] uint32_t side_of(uint32_t node, bool is_front) const { return is_front ? node : node + node_count; }
  /// Sets the node count. Throws std::length_error if there are too many nodes.
  void set_node_count(uint64_t used);
};

/// A lattice with the locations of its nodes, which are needed to compute their light.
struct SitedLattice {
  std::shared_ptr<const Lattice> lattice;
  Buffer<Site> sites;  ///< There is a site for each node.
  /// The length of a grid's cells, in shading space.
  float spacing = 0;

  [[nodiscard]] const Site& site_of(uint32_t side) const { return sites[side % lattice->node_count]; }
  [[nodiscard]] bool is_front(uint32_t side) const { return side < lattice->node_count; }
  /// Returns the surface point of a side, without reading textures. Returns nothing for an unused node.
  [[nodiscard]] std::optional<SurfacePoint> point_of(uint32_t side, const Surfaces& surfaces) const;
};

/// Builds the lattice. Grids are as fine as `grid_budget` nodes allow, down to 1/128 of the scene's radius.
SitedLattice lay_lattice(const Surfaces& surfaces, uint32_t grid_budget, ThreadPool& pool, Progress& progress);

}  // namespace durer
