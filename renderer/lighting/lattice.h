// Where light is stored on surfaces. Small triangles share a node at each vertex. A large one is subdivided into a grid
// of its own, which the shader looks up, so the rasteriser draws no more triangles than before (after Yuksel et al.,
// "Mesh Colors", 2010). Every node has a front and a back side.
#pragma once

#include <optional>
#include "renderer/trace/surfaces.h"

namespace durer {

/// One triangle's nodes. A grid is a square with one side drawn together at the apex, so that a long, thin triangle
/// can have many rows and few columns: at (s, t), the apex and the corners after it weigh 1 - s, s (1 - t) and s t.
struct Patch {
  static constexpr uint32_t kMostCells = 4095;

  /// Of the three corners or, for a grid, the first of its nodes, which follow row by row.
  std::array<uint32_t, 3> nodes{};
  /// Rows, columns and the apex, in 12, 12 and 2 bits; 0 where there is no grid.
  uint32_t shape = 0;

  static Patch grid(uint32_t first_node, uint32_t rows, uint32_t columns, uint32_t apex) {
    return {{first_node, 0, 0}, rows | columns << 12 | apex << 24};
  }

  [[nodiscard]] bool is_grid() const { return shape != 0; }
  // Without a grid, a triangle is one cell.
  [[nodiscard]] uint32_t rows() const { return is_grid() ? shape & kMostCells : 1; }
  [[nodiscard]] uint32_t columns() const { return is_grid() ? shape >> 12 & kMostCells : 1; }
  [[nodiscard]] uint32_t apex() const { return shape >> 24; }
  [[nodiscard]] uint32_t grid_nodes() const { return is_grid() ? (rows() + 1) * (columns() + 1) : 0; }
  [[nodiscard]] uint32_t node(uint32_t row, uint32_t column) const {
    return is_grid() ? nodes[0] + row * (columns() + 1) + column : nodes[row * (1 + column)];
  }

  /// The weights of corners 1 and 2 at a node. One on an edge is moved a little inward, out of any wall that stands
  /// there.
  [[nodiscard]] vec2 weights_at(uint32_t row, uint32_t column) const;
  /// One of the nodes around a point, as often as interpolation weighs it, for `u` uniform in the unit square.
  [[nodiscard]] uint32_t node_near(const vec2& weights, const vec2& u) const;
};

/// Where a node lies.
struct Site {
  uint32_t triangle = kNoIndex;
  vec2 weights{0};
};

struct Lattice {
  static constexpr uint32_t kNodesPerBlock = 16;

  Buffer<Patch> patches;  ///< numbered as Surfaces numbers triangles
  /// A whole number of blocks. The last few nodes may be unused.
  uint32_t node_count = 0;

  [[nodiscard]] uint32_t side_count() const { return 2 * node_count; }
  [[nodiscard]] uint32_t side_of(uint32_t node, bool is_front) const { return is_front ? node : node + node_count; }
  /// Throws std::length_error if there are too many.
  void set_node_count(uint64_t used);
};

/// A lattice, with what is needed to find its light.
struct SitedLattice {
  std::shared_ptr<const Lattice> lattice;
  Buffer<Site> sites;  ///< for each node
  /// The length of a grid's cells, in shading space.
  float spacing = 0;

  [[nodiscard]] const Site& site_of(uint32_t side) const { return sites[side % lattice->node_count]; }
  [[nodiscard]] bool is_front(uint32_t side) const { return side < lattice->node_count; }
  /// With no maps read. None for an unused node.
  [[nodiscard]] std::optional<SurfacePoint> point_of(uint32_t side, const Surfaces& surfaces) const;
};

/// Grids are as fine as `grid_budget` nodes allow, down to 1/128 of the scene's radius.
SitedLattice lay_lattice(const Surfaces& surfaces, uint32_t grid_budget, ThreadPool& pool, Progress& progress);

}  // namespace durer
