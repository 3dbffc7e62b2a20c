#include "renderer/geometry/point_tree.h"

#include "renderer/core/assert.h"

#include <algorithm>
#include <utility>

namespace durer {
namespace {

constexpr size_t kPointsPerTask = 1 << 16;

/// A voxel grid filter, which subsamples the points of one node's children.
class VoxelFilter {
 public:
  struct Voxel {
    vec3 offset_sum;
    uint32_t key;
    glm::uvec4 channel_sums;
    uint32_t count;
    /// The index of the cell's first point, which provides its normal, its class and its scalars.
    uint32_t first;
  };

  /// Finds about the finest grid that leaves at most `max_value` points, starting from cells of size `side`. Returns
  /// the cell size.
  float fit(const PointTree& tree, const PointNode& node, float side, uint32_t max_value) {
    constexpr float kMinFill = 0.7F;
    constexpr float kAimedFill = 0.9F;
    constexpr int kMaxRefinements = 4;
    const float finest = std::max(node.box.size()[node.box.longest_axis()] / (kCellsAcross - 1), 1e-30F);
    for (int round = 0;; ++round) {
      side = std::max(side, finest);
      const float fill = static_cast<float>(gather<false>(tree, node, side)) / static_cast<float>(max_value);
      if (fill <= 1 && (fill >= kMinFill || side == finest || round >= kMaxRefinements)) break;
      side *= std::sqrt(fill / kAimedFill);  // This assumes that the points lie on a surface.
    }
    gather<true>(tree, node, side);
    return side;
  }

  [[nodiscard]] std::span<const Voxel> voxels() const { return {voxels_.data(), count_}; }

 private:
  static constexpr int kAxisBits = 10;
  static constexpr int kCellsAcross = 1 << kAxisBits;
  static constexpr int kSlotBits = 12;
  static constexpr uint16_t kEmpty = 0xFFFF;

  template <bool kSums>
  size_t gather(const PointTree& tree, const PointNode& node, float side) {
    slots_.fill(kEmpty);
    count_ = 0;
    const float scale = 1 / side;
    for (uint32_t child = node.first_child; child < node.first_child + node.child_count; ++child) {
      for (const CloudPoint& point : tree.points_of(child)) {
        const vec3 offset = point.position - node.box.low;
        const glm::ivec3 cell(offset * scale);
        Voxel& voxel = voxel_at(static_cast<uint32_t>(cell.x | cell.y << kAxisBits | cell.z << 2 * kAxisBits),
                                static_cast<uint32_t>(&point - tree.points.data()));
        if (!kSums) continue;
        voxel.offset_sum += offset;
        for (int c = 0; c < 4; ++c) voxel.channel_sums[c] += channel_of(point.word, c);
        ++voxel.count;
      }
    }
    return count_;
  }

  Voxel& voxel_at(uint32_t key, uint32_t place) {
    size_t slot = key * 0x9E3779B1U >> (32 - kSlotBits);
    while (slots_[slot] != kEmpty && voxels_[slots_[slot]].key != key) slot = (slot + 1) % slots_.size();
    if (slots_[slot] == kEmpty) {
      slots_[slot] = static_cast<uint16_t>(count_);
      voxels_[count_++] = {vec3(0), key, glm::uvec4(0), 0, place};
    }
    return voxels_[slots_[slot]];
  }

  std::array<uint16_t, 1 << kSlotBits> slots_{};
  std::array<Voxel, size_t{kNodeChildren} * kNodePoints> voxels_{};
  size_t count_ = 0;
};

void sort_points(PointTree& tree, ThreadPool& pool, const Progress& progress) {
  const std::span own(tree.points.data(), tree.count);
  if (tree.normals.empty() && tree.classes.empty() && tree.scalars.empty())
    return split_into_cells(own, kNodePoints, pool, progress, Cuts::Aligned);
  // During the sort each point carries its index in place of its colour. The other arrays are then reordered by that
  // index.
  Buffer<uint32_t> colours(own.size());
  for (uint32_t i = 0; i < own.size(); ++i) colours[i] = std::exchange(own[i].word, i);
  split_into_cells(own, kNodePoints, pool, progress, Cuts::Aligned);
  const auto reorder = [&](auto& values) {
    std::remove_reference_t<decltype(values)> sorted(values.size());
    pool.for_ranges(values.empty() ? 0 : own.size(), kPointsPerTask, [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) sorted[i] = values[own[i].word];
    });
    values.swap(sorted);
  };
  reorder(tree.normals);
  reorder(tree.classes);
  for (Buffer<float>& values : tree.scalars) reorder(values);
  pool.for_ranges(own.size(), kPointsPerTask, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) own[i].word = colours[own[i].word];
  });
}

/// Fills a node's unused entries, because SIMD code reads all of them.
void pad_node(PointTree& tree, size_t node) {
  for (size_t i = node * kNodePoints + tree.nodes[node].point_count; i < (node + 1) * kNodePoints; ++i) {
    tree.points[i] = {};
    if (!tree.normals.empty()) tree.normals[i] = 0;
    if (!tree.classes.empty()) tree.classes[i] = 0;
    for (Buffer<float>& values : tree.scalars) values[i] = 0;
  }
}

/// `side` is the initial guess for the cell size, and is updated to the size that was used.
void fill_node(PointTree& tree, uint32_t index, VoxelFilter& filter, float& side) {
  // Randomly placed points close a surface only at this fraction of the cell size that subsamples them to a quarter.
  constexpr float kLeafSpacing = 0.6F;
  constexpr uint32_t kMinThinned = 32;  // Fewer points than this do not describe a surface.
  PointNode& node = tree.nodes[index];
  const std::span children(&tree.nodes[node.first_child], node.child_count);
  uint32_t below = 0;
  for (const PointNode& child : children) {
    node.box.add(child.box);
    below += child.point_count;
  }
  const uint32_t max_value = std::clamp(below * kNodeChildren / 13, 1U, kNodePoints);
  node.spacing = side =
      filter.fit(tree, node, side > 0 ? side : node.box.radius() / 8, below < kMinThinned ? kNodePoints : max_value);
  for (PointNode& child : children) {
    if (child.child_count == 0) child.spacing = below < kMinThinned ? 0 : side * kLeafSpacing;
    node.spacing = std::max(node.spacing, child.spacing);
  }
  for (const VoxelFilter::Voxel& voxel : filter.voxels()) {
    const size_t place = size_t{index} * kNodePoints + node.point_count++;
    const glm::uvec4 mean = (voxel.channel_sums + voxel.count / 2) / voxel.count;
    tree.points[place] = {glm::min(node.box.low + voxel.offset_sum / static_cast<float>(voxel.count), node.box.high),
                          pack_rgba(mean.r, mean.g, mean.b, mean.a)};
    if (!tree.normals.empty()) tree.normals[place] = tree.normals[voxel.first];
    if (!tree.classes.empty()) tree.classes[place] = tree.classes[voxel.first];
    for (Buffer<float>& values : tree.scalars) values[place] = values[voxel.first];
  }
  pad_node(tree, index);
}

}  // namespace

std::vector<uint32_t> PointTree::level_starts() const {
  std::vector<uint32_t> starts{0, divide_up(count, kNodePoints)};
  for (uint32_t size = starts.back(); size > 1 || starts.size() == 2;) {
    size = std::max(divide_up(size, kNodeChildren), 1U);
    starts.push_back(starts.back() + size);
  }
  return starts;
}

void PointTree::allocate(uint32_t point_count, bool with_normals, bool with_classes, size_t scalar_count) {
  count = point_count;
  const std::vector<uint32_t> starts = level_starts();
  nodes.assign(starts.back(), {});
  for (size_t level = 1; level + 1 < starts.size(); ++level) {
    for (uint32_t i = starts[level]; i < starts[level + 1]; ++i) {
      nodes[i].first_child = starts[level - 1] + (i - starts[level]) * kNodeChildren;
      nodes[i].child_count = std::min(kNodeChildren, starts[level] - nodes[i].first_child);
    }
  }
  points.resize(nodes.size() * kNodePoints);
  normals.resize(with_normals ? points.size() : 0);
  classes.resize(with_classes ? points.size() : 0);
  scalars.resize(scalar_count);
  for (Buffer<float>& values : scalars) values.resize(points.size());
}

Geometry make_cloud(PointTree tree, const Normalisation& normalisation, ThreadPool& pool, Progress& progress) {
  constexpr size_t kNodesPerTask = 64;
  DURER_ASSERT(tree.count > 0 && tree.points.size() >= tree.nodes.size() * kNodePoints);
  progress.begin_stage("Sorting", 0.85F);
  sort_points(tree, pool, progress);
  progress.begin_stage("Thinning", 1);
  const uint32_t leaves = divide_up(tree.count, kNodePoints);
  pool.for_ranges(leaves, kNodesPerTask, [&](size_t begin, size_t end) {
    for (auto i = static_cast<uint32_t>(begin); i < end; ++i) {
      tree.nodes[i].point_count = std::min(kNodePoints, tree.count - i * kNodePoints);
      for (const CloudPoint& point : tree.points_of(i)) tree.nodes[i].box.add(point.position);
    }
  });
  pad_node(tree, leaves - 1);
  const std::vector<uint32_t> starts = tree.level_starts();
  for (size_t level = 1; level + 1 < starts.size(); ++level) {
    pool.for_ranges(starts[level + 1] - starts[level], kNodesPerTask, [&](size_t begin, size_t end) {
      progress.report(static_cast<double>(starts[level] + begin - leaves) /
                      static_cast<double>(tree.nodes.size() - leaves));
      const auto filter = std::make_unique<VoxelFilter>();
      float side = 0;
      for (auto i = static_cast<uint32_t>(begin); i < end; ++i) fill_node(tree, starts[level] + i, *filter, side);
    });
  }

  Geometry geometry = geometry_around(tree, normalisation);
  geometry.kind_data = std::make_shared<const PointTree>(std::move(tree));
  return geometry;
}

Geometry geometry_around(const PointTree& tree, const Normalisation& normalisation) {
  Geometry geometry;
  geometry.allocate(false, {});
  geometry.bounds = tree.nodes.back().box;
  geometry.normalisation = normalisation;
  geometry.submeshes = {{.primitive = Primitive::Point,
                         .has_normals = !tree.normals.empty(),
                         .has_colours = true,
                         .primitive_count = tree.count}};
  return geometry;
}

Geometry make_cloud(const Mesh& mesh, const Normalisation& normalisation, ThreadPool& pool, Progress& progress) {
  PointTree tree;
  tree.allocate(static_cast<uint32_t>(mesh.corners.size()), !mesh.corner_normals.empty(), false);

  for (size_t i = 0; i < tree.count; ++i) {
    const uint32_t vertex = mesh.corners[i][0];
    tree.points[i] = {mesh.positions[vertex], mesh.colours.empty() ? kNoAttributes.colour : mesh.colours[vertex]};
    if (!tree.normals.empty()) tree.normals[i] = mesh.corner_normals[i][0];
  }
  Geometry cloud = make_cloud(std::move(tree), normalisation, pool, progress);
  cloud.submeshes.front().material = mesh.runs.back().material;
  return cloud;
}

}  // namespace durer
