// Sorts a mesh's primitives into spatial cells, and extracts cells as small meshes.
#pragma once

#include <span>

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/mesh/mesh.h"

namespace durer {

/// Some primitives of a larger mesh, with just the vertices that they use.
struct MeshExtract {
  Mesh mesh;
  /// For each position of the extract, its index in the larger mesh.
  Buffer<uint32_t> sources;
};

/// A vertex is assigned to a cell by its position, and a primitive to the cell of its first corner.
class CellOrder {
 public:
  CellOrder(Mesh mesh, size_t cell_primitives, ThreadPool& pool, Progress& progress);

  [[nodiscard]] size_t cell_count() const { return starts_.size() - 1; }
  /// Returns a cell's first primitive. Its primitives end at the start of the next cell.
  [[nodiscard]] uint32_t start_of(size_t cell) const { return starts_[cell]; }
  [[nodiscard]] const Corners& corners_of(uint32_t primitive) const { return mesh_.corners[primitive]; }
  /// Returns false only if all the primitives at this vertex's position lie in one cell.
  [[nodiscard]] bool may_be_on_seam(uint32_t vertex) const { return (cells_[vertex] & kOnSeam) != 0; }

  [[nodiscard]] MeshExtract extract(std::span<const uint32_t> primitives) const;
  /// Frees the memory of a range of cells. Their primitives must not be read afterwards.
  void discard_cells(size_t begin, size_t end);

 private:
  static constexpr uint16_t kOnSeam = 0x8000;

  /// Assigns each vertex to a cell, and returns the number of cells.
  size_t place_vertices(size_t cell_primitives, ThreadPool& pool);
  void mark_seams(ThreadPool& pool);
  void sort_primitives(size_t cell_count, ThreadPool& pool, Progress& progress);

  Mesh mesh_;
  /// The cell of each vertex.
  Buffer<uint16_t> cells_;
  /// The index of each primitive's run in the mesh. It is empty if there is only one run.
  Buffer<uint32_t> runs_;
  std::vector<uint32_t> starts_;
};

}  // namespace durer
