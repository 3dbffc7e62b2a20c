#include "renderer/mesh/triangulate.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "renderer/mesh/spatial_split.h"

namespace durer {
namespace {

using Triangle2 = std::array<dvec2, 3>;

/// Returns a positive value if a, b and c are counter-clockwise.
double turn(const dvec2& a, const dvec2& b, const dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Drops the axis that the polygon faces most, and mirrors so that it runs counter-clockwise.
std::vector<dvec2> flattened(std::span<const vec3> polygon) {
  dvec3 normal(0);
  const dvec3 origin = polygon[0];
  for (size_t i = 2; i < polygon.size(); ++i)
    normal += glm::cross(dvec3(polygon[i - 1]) - origin, dvec3(polygon[i]) - origin);
  const int axis = DBox{dvec3(0), glm::abs(normal)}.longest_axis();
  std::vector<dvec2> points;
  points.reserve(polygon.size());
  for (const vec3& p : polygon)
    points.emplace_back(p[(axis + 1) % 3], normal[axis] < 0 ? -p[(axis + 2) % 3] : p[(axis + 2) % 3]);
  return points;
}

/// A spatial tree of the reflex corners, which are the only corners that can lie inside an ear.
class Obstacles {
 public:
  explicit Obstacles(std::vector<SplitPoint> points, size_t corner_count)
      : points_(std::move(points)), leaf_of_(corner_count, kNoIndex) {
    split_into_cells(points_, kLeafSize);
    if (!points_.empty()) build(0, points_.size(), kNoIndex);
  }

  void remove(uint32_t corner) {
    for (uint32_t node = std::exchange(leaf_of_[corner], kNoIndex); node != kNoIndex; node = nodes_[node].parent)
      --nodes_[node].live;
  }

  [[nodiscard]] bool any_in(const Triangle2& triangle) const { return !nodes_.empty() && any_in(triangle, 0); }

 private:
  static constexpr size_t kLeafSize = 8;

  struct Node {
    Box box;
    size_t begin;
    size_t end;
    size_t live;
    uint32_t parent;
    uint32_t second_child;  ///< The first child follows the node. This is 0 in a leaf.
  };

  uint32_t build(size_t begin, size_t end, uint32_t parent) {
    const auto index = static_cast<uint32_t>(nodes_.size());
    nodes_.push_back({{}, begin, end, end - begin, parent, 0});
    for (size_t i = begin; i < end; ++i) {
      nodes_[index].box.add(points_[i].position);
      leaf_of_[points_[i].word] = index;
    }
    if (end - begin > kLeafSize) {
      const size_t middle = begin + divide_up(end - begin, kLeafSize) / 2 * kLeafSize;
      build(begin, middle, index);
      const uint32_t second = build(middle, end, index);
      nodes_[index].second_child = second;
    }
    return index;
  }

  static bool may_overlap(const Triangle2& t, const Box& box) {
    const dvec2 low = glm::min(glm::min(t[0], t[1]), t[2]);
    const dvec2 high = glm::max(glm::max(t[0], t[1]), t[2]);
    if (low.x > box.high.x || low.y > box.high.y || high.x < box.low.x || high.y < box.low.y) return false;
    for (size_t k = 0; k < 3; ++k) {
      const dvec2 edge = t[(k + 1) % 3] - t[k];
      const dvec2 innermost(edge.y > 0 ? box.low.x : box.high.x, edge.x > 0 ? box.high.y : box.low.y);
      if (turn(t[k], t[(k + 1) % 3], innermost) < 0) return false;
    }
    return true;
  }

  [[nodiscard]] bool any_in(const Triangle2& t, uint32_t index) const {
    const Node& node = nodes_[index];
    const auto is_corner = [&](const dvec2& p) { return p == t[0] || p == t[1] || p == t[2]; };
    if (node.live == 0 || !may_overlap(t, node.box) ||
        (node.box.low == node.box.high && is_corner(dvec2(node.box.low))))
      return false;
    if (node.second_child != 0) return any_in(t, index + 1) || any_in(t, node.second_child);
    for (size_t i = node.begin; i < node.end; ++i) {
      const dvec2 p(points_[i].position);
      if (leaf_of_[points_[i].word] == kNoIndex || is_corner(p)) continue;
      if (turn(t[0], t[1], p) >= 0 && turn(t[1], t[2], p) >= 0 && turn(t[2], t[0], p) >= 0) return true;
    }
    return false;
  }

  std::vector<SplitPoint> points_;
  std::vector<uint32_t> leaf_of_;
  std::vector<Node> nodes_;
};

class EarClipper {
 public:
  explicit EarClipper(std::span<const vec3> polygon)
      : points_(flattened(polygon)), ring_(ring_of(polygon.size())), obstacles_(unconvex_corners(), polygon.size()) {}

  void run(std::vector<Corners>& triangles) {
    // Clipping an ear changes only whether its two neighbours are ears. They wait at the back of the queue, so that
    // clipping goes round and round the outline and triangles stay well shaped.
    const auto count = static_cast<uint32_t>(points_.size());
    for (uint32_t corner = 0; corner < count; ++corner) enqueue(corner);
    uint32_t survivor = 0;
    int second_looks = 8;
    while (triangles.size() + 2 < count) {
      if (queue_.empty() && second_looks-- > 0) {
        // Where the outline touches itself, a corner further away can become an ear too.
        for (size_t left = count - triangles.size(); left > 0; --left) enqueue(survivor = ring_[survivor].next);
      }
      // If no ear is left, the outline intersects itself, and any corner may be clipped.
      uint32_t corner = survivor;
      if (!queue_.empty()) {
        const Ticket ticket = queue_.front();
        queue_.pop_front();
        corner = ticket.corner;
        if (ticket.number != ring_[corner].ticket || !is_ear(corner)) continue;
      }
      triangles.push_back({ring_[corner].previous, corner, ring_[corner].next});
      survivor = ring_[corner].next;
      clip(corner);
    }
  }

 private:
  struct Link {
    uint32_t previous;
    uint32_t next;
    uint32_t ticket;  ///< Only a corner's latest entry in the queue is valid.
  };
  struct Ticket {
    uint32_t corner;
    uint32_t number;
  };

  static std::vector<Link> ring_of(size_t size) {
    const auto count = static_cast<uint32_t>(size);
    std::vector<Link> ring(count);
    for (uint32_t i = 0; i < count; ++i) ring[i] = {(i + count - 1) % count, (i + 1) % count, 0};
    return ring;
  }

  [[nodiscard]] Triangle2 ear_at(uint32_t corner) const {
    return {points_[ring_[corner].previous], points_[corner], points_[ring_[corner].next]};
  }
  [[nodiscard]] bool is_convex(uint32_t corner) const {
    const auto [a, b, c] = ear_at(corner);
    return turn(a, b, c) > 0;
  }
  [[nodiscard]] std::vector<SplitPoint> unconvex_corners() const {
    std::vector<SplitPoint> corners;
    for (uint32_t i = 0; i < points_.size(); ++i) {
      if (!is_convex(i)) corners.push_back({vec3(points_[i], 0), i});
    }
    return corners;
  }
  [[nodiscard]] bool is_ear(uint32_t corner) const {
    const Triangle2 ear = ear_at(corner);
    const auto [a, b, c] = ear;
    // A repeated point or a spike of no width can always go. A corner on a straight side must stay, or it would crack.
    if (turn(a, b, c) == 0) return glm::dot(b - a, c - b) <= 0;
    return turn(a, b, c) > 0 && !obstacles_.any_in(ear);
  }

  void enqueue(uint32_t corner) { queue_.push_back({corner, ++ring_[corner].ticket}); }

  void clip(uint32_t corner) {
    const Link link = ring_[corner];
    ring_[link.previous].next = link.next;
    ring_[link.next].previous = link.previous;
    ++ring_[corner].ticket;
    obstacles_.remove(corner);
    for (const uint32_t neighbour : {link.previous, link.next}) {
      if (is_convex(neighbour)) obstacles_.remove(neighbour);
      enqueue(neighbour);
    }
  }

  std::vector<dvec2> points_;
  std::vector<Link> ring_;
  Obstacles obstacles_;
  std::deque<Ticket> queue_;
};

/// Cuts along a diagonal that lies inside, and the shorter where both do.
void split_quad(std::span<const vec3> quad, std::vector<Corners>& triangles) {
  const std::array<dvec3, 4> p{quad[0], quad[1], quad[2], quad[3]};
  const dvec3 normal = glm::cross(p[2] - p[0], p[3] - p[1]);
  const auto is_convex = [&](size_t i) {
    return glm::dot(glm::cross(p[(i + 1) % 4] - p[i], p[(i + 3) % 4] - p[i]), normal) > 0;
  };
  const bool first_fits = is_convex(1) && is_convex(3);
  const bool second_fits = is_convex(0) && is_convex(2);
  if (first_fits != second_fits ? first_fits : glm::distance(p[0], p[2]) < glm::distance(p[1], p[3])) {
    triangles.assign({{0, 1, 2}, {0, 2, 3}});
  } else {
    triangles.assign({{0, 1, 3}, {1, 2, 3}});
  }
}

}  // namespace

void triangulate(std::span<const vec3> polygon, std::vector<Corners>& triangles) {
  triangles.clear();
  if (polygon.size() == 3) {
    triangles.push_back({0, 1, 2});
  } else if (polygon.size() == 4) {
    split_quad(polygon, triangles);
  } else if (polygon.size() > 4) {
    EarClipper(polygon).run(triangles);
  }
}

}  // namespace durer
