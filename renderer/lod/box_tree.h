// An implicit bounding volume hierarchy over items that are already in spatial order. Each node contains the next
// kFanOut nodes of the level below.
#pragma once

#include <array>

#include "renderer/core/buffer.h"
#include "renderer/core/math.h"

namespace durer {

struct BoxTree {
  static constexpr uint32_t kFanOut = 8;

  struct Node {
    Box box;
    /// The largest error of the leaves below this node.
    float error = 0;
  };

  /// The inner nodes, level by level from the bottom. The leaves are not stored.
  std::vector<Node> nodes;
  uint32_t leaf_count = 0;

  BoxTree() = default;
  /// Builds the tree over `count` leaves, where leaf(i) returns a Node.
  template <class Leaf>
  BoxTree(size_t count, const Leaf& leaf) : leaf_count(static_cast<uint32_t>(count)) {
    for (size_t i = 0; i < count; ++i) add(i, leaf(i));
    for (size_t first = 0, end = nodes.size(); end - first > 1; first = end, end = nodes.size()) {
      for (size_t i = first; i < end; ++i) add(i - first, nodes[i]);
    }
  }

  /// Descends into each node for which enters(node) is true, and calls visit(begin, end) for the leaves of each lowest
  /// node that it reaches.
  template <class Enters, class Visit>
  void walk(const Enters& enters, const Visit& visit) const {
    Starts starts{};
    size_t top = 0;
    for (uint32_t count = leaf_count; starts[top] < nodes.size(); ++top)
      starts[top + 1] = starts[top] + (count = divide_up(count, kFanOut));
    if (top > 0) walk(starts, top - 1, 0, enters, visit);
  }

 private:
  /// The first node of each level. There are enough levels for 2^32 leaves.
  using Starts = std::array<uint32_t, 13>;

  void add(size_t place, Node child) {
    if (place % kFanOut == 0) nodes.emplace_back();
    nodes.back().box.add(child.box);
    nodes.back().error = std::max(nodes.back().error, child.error);
  }

  template <class Enters, class Visit>
  void walk(const Starts& starts, size_t level, uint32_t index, const Enters& enters, const Visit& visit) const {
    if (!enters(nodes[starts[level] + index])) return;
    const uint32_t end = std::min((index + 1) * kFanOut, level == 0 ? leaf_count : starts[level] - starts[level - 1]);
    if (level == 0) return visit(index * kFanOut, end);
    for (uint32_t child = index * kFanOut; child < end; ++child) walk(starts, level - 1, child, enters, visit);
  }
};

}  // namespace durer
