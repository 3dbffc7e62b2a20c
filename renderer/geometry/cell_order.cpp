#include "renderer/geometry/cell_order.h"

#include <algorithm>
#include <utility>

#include "renderer/core/hash.h"
#include "renderer/mesh/weld.h"

namespace durer {
namespace {

constexpr size_t kSortedAtOnce = 1 << 19;

/// A complete k-d tree, whose leaves hold equal parts of a sample. Node i has the children 2 i and 2 i + 1.
class CellTree {
 public:
  CellTree(std::span<vec3> sample, int depth) : depth_(depth), cuts_(size_t{1} << depth) { cut(1, sample); }

  [[nodiscard]] uint16_t cell_of(const vec3& position) const {
    const float* coordinates = &position.x;
    size_t node = 1;
    for (int level = 0; level < depth_; ++level)
      node = 2 * node + (coordinates[cuts_[node].axis] < cuts_[node].place ? 0 : 1);
    return static_cast<uint16_t>(node - cuts_.size());
  }

 private:
  struct Cut {
    int axis = 0;
    float place = 0;
  };

  void cut(size_t node, std::span<vec3> sample) {
    if (node >= cuts_.size()) return;
    Box box;
    for (const vec3& position : sample) box.add(position);
    const int axis = box.longest_axis();
    const size_t half = sample.size() / 2;
    std::nth_element(sample.begin(), sample.begin() + static_cast<std::ptrdiff_t>(half), sample.end(),
                     [axis](const vec3& a, const vec3& b) { return a[axis] < b[axis]; });
    cuts_[node] = {axis, sample[half][axis]};
    cut(2 * node, sample.first(half));
    cut(2 * node + 1, sample.subspan(half));
  }

  int depth_;
  std::vector<Cut> cuts_;
};

/// Renumbers the indices from 0 in order of first use, leaving kNoIndex unchanged. Returns the old index of each new
/// one.
Buffer<uint32_t> renumber(std::span<Corners> all) {
  int bits = 4;
  while ((size_t{1} << bits) < 4 * all.size()) ++bits;
  Buffer<uint32_t> slots(size_t{1} << bits, kNoIndex);
  Buffer<uint32_t> sources(3 * all.size() + 1);
  uint32_t count = 0;
  for (Corners& corners : all) {
    for (uint32_t& index : corners) {
      if (index == kNoIndex) continue;
      // The index is written to the next free entry in advance, and empty slots refer to that entry, so no branch is
      // needed to handle a new index.
      sources[count] = index;
      size_t slot = index * 0x9E3779B97F4A7C15ULL >> (64 - bits);
      while (sources[std::min(slots[slot], count)] != index) slot = (slot + 1) & (slots.size() - 1);
      index = slots[slot] = std::min(slots[slot], count);
      count += index == count ? 1 : 0;
    }
  }
  sources.resize(count);
  return sources;
}

template <class T>
Buffer<T> gathered(const Buffer<T>& values, std::span<const uint32_t> indices) {
  Buffer<T> result(values.empty() ? 0 : indices.size());
  for (size_t i = 0; i < result.size(); ++i) result[i] = values[indices[i]];
  return result;
}

/// Calls visit(array of a, array of b) for each array that has one entry for each primitive.
template <class MeshA, class MeshB, class Visit>
void for_each_primitive_array(MeshA& a, MeshB& b, const Visit& visit) {
  visit(a.corners, b.corners);
  visit(a.corner_uvs, b.corner_uvs);
  visit(a.corner_normals, b.corner_normals);
  visit(a.edges, b.edges);
  visit(a.smoothing_groups, b.smoothing_groups);
}

}  // namespace

CellOrder::CellOrder(Mesh mesh, size_t cell_primitives, ThreadPool& pool, Progress& progress) : mesh_(std::move(mesh)) {
  if (mesh_.runs.size() > 1) runs_.reserve(mesh_.corners.size());
  for (uint32_t run = 0; mesh_.runs.size() > 1 && run < mesh_.runs.size(); ++run)
    runs_.insert(runs_.end(), mesh_.runs[run].count, run);
  const size_t count = place_vertices(cell_primitives, pool);
  progress.report(0.2);
  mark_seams(pool);
  sort_primitives(count, pool, progress);
}

size_t CellOrder::place_vertices(size_t cell_primitives, ThreadPool& pool) {
  constexpr size_t kSamplesPerCell = 64;  // This many samples keep the cells' sizes within about 30% of each other.
  int depth = 0;
  while (cell_primitives << depth < mesh_.corners.size() && 1 << depth < kOnSeam) ++depth;
  std::vector<vec3> sample(kSamplesPerCell << depth);
  for (size_t i = 0; i < sample.size(); ++i)
    sample[i] = mesh_.positions[mesh_.corners[mix_bits(i) % mesh_.corners.size()][0]];
  const CellTree tree(sample, depth);
  cells_.resize(mesh_.positions.size());
  pool.for_ranges(cells_.size(), kSortedAtOnce / 4, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) cells_[i] = tree.cell_of(mesh_.positions[i]);
  });
  return size_t{1} << depth;
}

/// Finds seams with a hash table of positions, since several vertices may share a position. A hash collision only costs
/// time.
void CellOrder::mark_seams(ThreadPool& pool) {
  int bits = 8;
  while ((size_t{1} << bits) < 4 * cells_.size()) ++bits;
  std::vector<std::atomic<uint32_t>> table((size_t{1} << bits) / 32);
  const auto bit_of = [&](size_t vertex) {
    return static_cast<size_t>(hash_of_position(mesh_.positions[vertex]) >> (64 - bits));
  };
  pool.for_ranges(mesh_.corners.size(), kSortedAtOnce / 4, [&](size_t begin, size_t end) {
    for (const Corners& corners : std::span(mesh_.corners).subspan(begin, end - begin)) {
      for (const uint32_t vertex : {corners[1], corners[2]}) {
        if (cells_[vertex] == cells_[corners[0]]) continue;
        const size_t bit = bit_of(vertex);
        table[bit / 32].fetch_or(1U << bit % 32, std::memory_order_relaxed);
      }
    }
  });
  pool.for_ranges(cells_.size(), kSortedAtOnce / 4, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      const size_t bit = bit_of(i);
      cells_[i] |= static_cast<uint16_t>((table[bit / 32].load(std::memory_order_relaxed) >> bit % 32 & 1) * kOnSeam);
    }
  });
}

/// Sorts by cell with a stable counting sort.
void CellOrder::sort_primitives(size_t cell_count, ThreadPool& pool, Progress& progress) {
  const size_t count = mesh_.corners.size();
  const auto cell_of = [&](size_t primitive) { return cells_[mesh_.corners[primitive][0]] & (kOnSeam - 1); };
  std::vector<std::vector<uint32_t>> cursors(divide_up(count, kSortedAtOnce), std::vector<uint32_t>(cell_count));
  pool.for_ranges(count, kSortedAtOnce, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) ++cursors[begin / kSortedAtOnce][cell_of(i)];
  });
  starts_.assign(1, 0);
  for (size_t cell = 0; cell < cell_count; ++cell) {
    uint32_t next = starts_.back();
    for (std::vector<uint32_t>& own : cursors) next += std::exchange(own[cell], next);
    starts_.push_back(next);
  }

  Mesh sorted;
  Buffer<uint32_t> sorted_runs(runs_.size());
  for_each_primitive_array(mesh_, sorted, [](const auto& from, auto& to) { to.resize(from.size()); });
  pool.for_ranges(count, kSortedAtOnce, [&](size_t begin, size_t end) {
    progress.report(0.5 + 0.5 * static_cast<double>(begin) / static_cast<double>(count));
    Buffer<uint32_t> places(end - begin);
    for (size_t i = begin; i < end; ++i) places[i - begin] = cursors[begin / kSortedAtOnce][cell_of(i)]++;
    const auto scatter = [&](auto& from, auto& to) {
      for (size_t i = begin; i < end && !from.empty(); ++i) to[places[i - begin]] = from[i];
      discard(from, begin, end);
    };
    for_each_primitive_array(mesh_, sorted, scatter);
    scatter(runs_, sorted_runs);
  });
  for_each_primitive_array(mesh_, sorted, [](auto& from, auto& to) { from.swap(to); });
  runs_.swap(sorted_runs);
}

MeshExtract CellOrder::extract(std::span<const uint32_t> primitives) const {
  MeshExtract part;
  Mesh& mesh = part.mesh;
  for_each_primitive_array(mesh_, mesh, [&](const auto& from, auto& to) { to = gathered(from, primitives); });
  part.sources = renumber(mesh.corners);
  mesh.positions = gathered(mesh_.positions, part.sources);
  mesh.colours = gathered(mesh_.colours, part.sources);
  for (size_t plane = 0; plane < kExtraPlanes; ++plane)
    mesh.extras[plane] = gathered(mesh_.extras[plane], part.sources);
  mesh.uvs = gathered(mesh_.uvs, renumber(mesh.corner_uvs));

  for (size_t i = 0; i < (runs_.empty() ? 1 : primitives.size()); ++i) {
    Mesh::Run run = mesh_.runs[runs_.empty() ? 0 : runs_[primitives[i]]];
    run.count = runs_.empty() ? static_cast<uint32_t>(primitives.size()) : 1;
    append_run(mesh.runs, run);
  }
  return part;
}

void CellOrder::discard_cells(size_t begin, size_t end) {
  const auto drop = [&](auto& values, auto& /*same*/) { discard(values, starts_[begin], starts_[end]); };
  for_each_primitive_array(mesh_, mesh_, drop);
  drop(runs_, runs_);
}

}  // namespace durer
