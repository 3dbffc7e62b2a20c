#include <stdexcept>

#include "renderer/trace/bvh.h"
#include "renderer/trace/sah_split.h"

namespace durer {
namespace {

/// Nodes and leaves, numbered from 0.
struct Subtree {
  std::vector<Bvh::Node> nodes;
  std::vector<std::span<IndexedBox>> leaves;

  /// Appends another subtree, and returns the new index of its root.
  uint32_t append(const Subtree& other) {
    const auto first_node = static_cast<uint32_t>(nodes.size());
    for (Bvh::Node node : other.nodes) {
      for (uint32_t& child : node.children)
        child += (child & Bvh::kMark) != 0 ? static_cast<uint32_t>(leaves.size()) : first_node;
      nodes.push_back(node);
    }
    leaves.insert(leaves.end(), other.leaves.begin(), other.leaves.end());
    return first_node;
  }
};

struct TreeBuilder {
  ThreadPool& pool;
  Progress& progress;
  /// Boxes grow by this, which covers the rounding of both the box test and the triangle test.
  float margin;
  size_t total;
  size_t leaf_size;
  std::atomic<size_t> done{0};

  /// Splits the child with the largest area until the node is full. Returns how many children there are.
  int split_widely(std::array<BoxGroup, Bvh::kWidth>& children, int depth) const {
    // With three median splits in each level, 2^31 triangles then fit within the depth that the traversal stack allows.
    const bool evenly = depth > Bvh::kMaxDepth - 12;
    const auto urgency = [&](const BoxGroup& group) {
      if (group.members.size() <= leaf_size) return -1.0F;
      return evenly ? static_cast<float>(group.members.size()) : half_area(group.box);
    };
    int count = 1;
    for (; count < Bvh::kWidth; ++count) {
      BoxGroup& largest = *std::max_element(children.begin(), children.begin() + count,
                                            [&](const auto& a, const auto& b) { return urgency(a) < urgency(b); });
      if (urgency(largest) < 0) break;
      children[count] = split_off(largest, leaf_size, evenly);
    }
    return count;
  }

  uint32_t build(const BoxGroup& group, int depth, Subtree& tree) {
    constexpr size_t kWorthThreads = 20'000;
    std::array<BoxGroup, Bvh::kWidth> children{group};
    const int count = split_widely(children, depth);
    const auto index = static_cast<uint32_t>(tree.nodes.size());
    tree.nodes.emplace_back();

    std::vector<Subtree> built(group.members.size() > kWorthThreads ? count : 0);
    if (!built.empty()) {
      pool.for_each(built.size(), [&](size_t i, int /*worker*/) {
        const size_t size = children[i].members.size();
        if (size > leaf_size) build(children[i], depth + 1, built[i]);
        if (size <= kWorthThreads)
          progress.report(0.9 * static_cast<double>(done += size) / static_cast<double>(total));
      });
    }
    Bvh::Node node{};
    for (int i = 0; i < Bvh::kWidth; ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        node.sides[2 * axis][i] = children[i].box.low[axis] - margin;
        node.sides[2 * axis + 1][i] = children[i].box.high[axis] + margin;
      }
      if (children[i].members.size() > leaf_size) {
        node.children[i] = built.empty() ? build(children[i], depth + 1, tree) : tree.append(built[i]);
      } else if (!children[i].members.empty()) {
        node.children[i] = Bvh::kMark | static_cast<uint32_t>(tree.leaves.size());
        tree.leaves.push_back(children[i].members);
      }
    }
    tree.nodes[index] = node;
    return index;
  }
};

/// Returns a margin of a few tens of ULPs of the box's coordinates.
float margin_for(const Box& bounds) {
  return bounds.empty() ? 0 : brightest(glm::max(glm::abs(bounds.low), glm::abs(bounds.high))) * 0x1p-19F;
}

Bvh::Pack pack_of(std::span<const IndexedBox> leaf, const std::function<BvhTriangle(uint32_t)>& triangle) {
  Bvh::Pack pack{};
  for (size_t i = 0; i < leaf.size(); ++i) {
    const BvhTriangle source = triangle(leaf[i].index);
    pack.triangles[i] = leaf[i].index | (source.filtered ? Bvh::kMark : 0);
    for (int axis = 0; axis < 3; ++axis) {
      for (int k = 0; k < 3; ++k) pack.corners[axis][k][i] = source.corners[k][axis];
    }
  }
  return pack;
}

}  // namespace

Bvh::Bvh(uint32_t count, const std::function<BvhTriangle(uint32_t)>& triangle, ThreadPool& pool, Progress& progress) {
  if (count >= kMark) throw std::length_error("there are too many triangles to trace rays through");
  Buffer<IndexedBox> boxes(count);
  pool.for_ranges(count, 1 << 14, [&](size_t begin, size_t end) {
    progress.throw_if_cancelled();
    for (auto i = static_cast<uint32_t>(begin); i < end; ++i) {
      boxes[i] = {{}, i};
      for (const vec3& corner : triangle(i).corners) boxes[i].box.add(corner);
    }
  });
  for (const IndexedBox& member : boxes) bounds_.add(member.box);

  Subtree tree;
  TreeBuilder{pool, progress, margin_for(bounds_), count, kWidth}.build({boxes, bounds_}, 0, tree);
  nodes_.assign(tree.nodes.begin(), tree.nodes.end());
  packs_.resize(tree.leaves.size());
  pool.for_ranges(packs_.size(), 1 << 11, [&](size_t begin, size_t end) {
    progress.throw_if_cancelled();
    for (size_t i = begin; i < end; ++i) packs_[i] = pack_of(tree.leaves[i], triangle);
  });
}

BoxBvh::BoxBvh(std::span<const Box> boxes, ThreadPool& pool, Progress& progress) {
  Buffer<IndexedBox> members;
  Box bounds;
  for (uint32_t i = 0; i < boxes.size(); ++i) {
    if (boxes[i].empty()) continue;
    members.push_back({boxes[i], i});
    bounds.add(boxes[i]);
  }
  Subtree tree;
  TreeBuilder{pool, progress, margin_for(bounds), members.size(), 1}.build({members, bounds}, 0, tree);
  nodes_.assign(tree.nodes.begin(), tree.nodes.end());
  for (Bvh::Node& node : nodes_) {
    for (uint32_t& child : node.children) {
      if ((child & Bvh::kMark) != 0) child = Bvh::kMark | tree.leaves[child & ~Bvh::kMark].front().index;
    }
  }
}

}  // namespace durer
