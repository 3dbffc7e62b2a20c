#include "renderer/geometry/cells.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "renderer/geometry/cell_order.h"
#include "renderer/mesh/normals.h"

namespace durer {
namespace {

/// A normal on a seam depends on faces in several cells, so those normals are computed first, from a mesh of only these
/// faces.
class SeamNormals {
 public:
  SeamNormals(const CellOrder& order, ThreadPool& pool, Progress& progress) : order_(order) {
    std::vector<std::vector<uint32_t>> found(order.cell_count());
    pool.for_each(found.size(), [&](size_t cell, int /*worker*/) {
      for (uint32_t i = order.start_of(cell); i < order.start_of(cell + 1); ++i) {
        const auto [a, b, c] = order.corners_of(i);
        if (order.may_be_on_seam(a) || order.may_be_on_seam(b) || order.may_be_on_seam(c)) found[cell].push_back(i);
      }
    });
    for (const std::vector<uint32_t>& own : found) primitives_.insert(primitives_.end(), own.begin(), own.end());
    Mesh seams = order.extract(primitives_).mesh;
    generate_normals(seams, pool, progress);
    normals_ = std::move(seams.corner_normals);
  }

  /// Copies the seam normals into `mesh`, which holds the cell's primitives in order.
  void give_to(size_t cell, Mesh& mesh) const {
    if (normals_.empty()) return;
    mesh.corner_normals.resize(mesh.corners.size(), {});
    const uint32_t start = order_.start_of(cell);
    auto i = static_cast<size_t>(std::lower_bound(primitives_.begin(), primitives_.end(), start) - primitives_.begin());
    for (; i < primitives_.size() && primitives_[i] < order_.start_of(cell + 1); ++i) {
      for (size_t k = 0; k < 3; ++k) {
        if (order_.may_be_on_seam(order_.corners_of(primitives_[i])[k]))
          mesh.corner_normals[primitives_[i] - start][k] = normals_[i][k];
      }
    }
  }

 private:
  const CellOrder& order_;
  std::vector<uint32_t> primitives_;
  Buffer<std::array<PackedNormal, 3>> normals_;
};

void merge_flags(const Submesh& from, Submesh& to) {
  to.has_normals |= from.has_normals;
  to.has_uvs |= from.has_uvs;
  to.has_colours |= from.has_colours;
  to.has_alpha |= from.has_alpha;
  to.has_generated_normals |= from.has_generated_normals;
}

/// Lists the cells' clusters in `whole`, ordered by submesh. Returns the new index of each cluster.
std::vector<std::vector<uint32_t>> list_joined(const std::vector<Geometry>& cells, Geometry& whole) {
  using CellCluster = std::pair<uint32_t, uint32_t>;
  std::map<std::tuple<Primitive, uint32_t, bool>, std::vector<CellCluster>> by_submesh;
  std::vector<std::vector<uint32_t>> places(cells.size());
  for (uint32_t cell = 0; cell < cells.size(); ++cell) {
    places[cell].resize(cells[cell].clusters.size());
    for (uint32_t i = 0; i < places[cell].size(); ++i) {
      const Submesh& submesh = cells[cell].submeshes[cells[cell].clusters[i].submesh];
      by_submesh[{submesh.primitive, submesh.material, submesh.has_tangents}].emplace_back(cell, i);
    }
  }
  for (const auto& [key, members] : by_submesh) {
    const size_t number = whole.submeshes.size();
    for (const auto& [cell, i] : members) {
      const Submesh& submesh = cells[cell].submeshes[cells[cell].clusters[i].submesh];
      if (whole.submeshes.size() == number) whole.submeshes.emplace_back(submesh).primitive_count = 0;
      merge_flags(submesh, whole.submeshes.back());
      places[cell][i] = static_cast<uint32_t>(whole.clusters.size());
      whole.list_cluster(cells[cell].clusters[i]);
    }
  }
  return places;
}

/// Concatenates the parts, and frees each one after it has been copied. Some parts may be empty.
Geometry joined(std::vector<Geometry> parts, bool is_batch, ThreadPool& pool) {
  std::erase_if(parts, [](const Geometry& part) { return part.clusters.empty(); });
  Geometry whole;
  if (parts.empty()) return whole;
  const std::vector<std::vector<uint32_t>> places = list_joined(parts, whole);
  whole.allocate(!parts.front().attributes.empty(), parts.front().extras);
  if (is_batch) whole.nodes.resize(whole.primitive_count());
  pool.for_each(parts.size(), [&](size_t index, int /*worker*/) {
    for (size_t i = 0; i < parts[index].clusters.size(); ++i) whole.copy_cluster(parts[index], i, places[index][i]);
    parts[index] = {};
  });
  return whole;
}

Geometry build_cell(size_t cell, CellOrder& order, const SeamNormals& seams, bool is_batch, const Progress& progress) {
  std::vector<uint32_t> primitives(order.start_of(cell + 1) - order.start_of(cell));
  if (primitives.empty()) return {};
  std::iota(primitives.begin(), primitives.end(), order.start_of(cell));
  MeshExtract part = order.extract(primitives);
  seams.give_to(cell, part.mesh);
  ThreadPool alone(1);
  Progress unwatched(&progress);
  generate_normals(part.mesh, alone, unwatched);
  Geometry made = build_clusters(part.mesh, alone, unwatched);
  for (VertexAttributes& attributes : made.attributes) attributes.source = part.sources[attributes.source];
  for (Cluster& cluster : made.clusters)
    cluster.node = is_batch && made.nodes.empty() ? part.mesh.runs.front().node : cluster.node;
  return made;
}

/// Cells are joined in waves, so that their small buffers reuse the same memory. A wave's buffers are large enough for
/// the allocator to return them to the system.
std::vector<Geometry> build_waves(Mesh mesh, size_t cell_primitives, bool is_batch, ThreadPool& pool,
                                  Progress& progress) {
  constexpr size_t kCellsPerWave = 128;
  progress.begin_stage("Sorting", 0.68F);
  CellOrder order(std::move(mesh), cell_primitives, pool, progress);
  progress.begin_stage("Finding normals", 0.71F);
  const SeamNormals seams(order, pool, progress);
  progress.begin_stage("Building clusters", 0.97F);
  std::vector<Geometry> waves;
  for (size_t first = 0; first < order.cell_count(); first += kCellsPerWave) {
    std::vector<Geometry> cells(std::min(kCellsPerWave, order.cell_count() - first));
    pool.for_each(cells.size(), [&](size_t index, int /*worker*/) {
      progress.report(static_cast<double>(first + index) / static_cast<double>(order.cell_count()));
      cells[index] = build_cell(first + index, order, seams, is_batch, progress);
    });
    order.discard_cells(first, first + cells.size());
    waves.push_back(joined(std::move(cells), is_batch, pool));
  }
  return waves;
}

}  // namespace

Geometry build_in_cells(Mesh mesh, size_t cell_primitives, ThreadPool& pool, Progress& progress) {
  const bool is_batch = std::any_of(mesh.runs.begin(), mesh.runs.end(),
                                    [&](const Mesh::Run& run) { return run.node != mesh.runs.front().node; });
  std::vector<Geometry> waves = build_waves(std::move(mesh), cell_primitives, is_batch, pool, progress);
  Geometry whole = waves.size() == 1 ? std::move(waves.front()) : joined(std::move(waves), is_batch, pool);
  whole.fit_bounds();
  return whole;
}

}  // namespace durer
