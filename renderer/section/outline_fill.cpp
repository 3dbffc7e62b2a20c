#include "renderer/section/outline_fill.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace durer {
namespace {

class OutlineGraph {
 public:
  explicit OutlineGraph(const std::vector<CutSegment>& segments) {
    std::map<std::pair<double, double>, size_t> numbers;
    const auto number_of = [&](const dvec2& point) {
      const auto [known, is_new] = numbers.try_emplace({point.x, point.y}, joints_.size());
      if (is_new) joints_.push_back({point});
      return known->second;
    };
    for (const auto& [ends, material] : segments) {
      if (ends[0] != ends[1]) link({number_of(ends[0]), number_of(ends[1])}, material);
    }
  }

  void close_gaps(double widest) {
    constexpr size_t kMaxEnds = 4000;
    std::vector<size_t> ends;
    for (size_t i = 0; i < joints_.size(); ++i) {
      if (joints_[i].degree == 1) ends.push_back(i);
    }
    if (ends.size() > kMaxEnds) return;
    std::vector<std::tuple<double, size_t, size_t>> gaps;
    for (size_t i = 0; i < ends.size(); ++i) {
      for (size_t k = 0; k < i; ++k) {
        const double width = glm::distance(joints_[ends[i]].point, joints_[ends[k]].point);
        if (width <= widest && joints_[ends[i]].edges != joints_[ends[k]].edges)
          gaps.emplace_back(width, ends[i], ends[k]);
      }
    }
    std::sort(gaps.begin(), gaps.end());
    for (const auto& [width, a, b] : gaps) {
      if (joints_[a].degree == 1 && joints_[b].degree == 1)
        link(joints_[a].balance < 0 ? Ends{a, b} : Ends{b, a}, materials_[joints_[a].edges.front()]);
    }
  }

  /// Each joint with an odd number of edges is paired with another by a path, which is removed.
  void remove_open_paths() {
    for (const bool loose_ends_only : {true, false}) {
      for (size_t start = 0; start < joints_.size(); ++start) {
        for (size_t at = start; loose_ends_only ? joints_[at].degree == 1 : joints_[at].degree % 2 == 1;)
          at = cut_an_edge_at(at);
      }
    }
  }

  [[nodiscard]] Outlines outlines() const {
    // A joint counts twice: among the edges that close, and among the others.
    const auto end_of = [&](size_t edge, size_t side) { return 2 * edges_[edge][side] + (is_cut_[edge] ? 1 : 0); };
    std::vector<size_t> parents(2 * joints_.size());
    std::iota(parents.begin(), parents.end(), 0);
    const auto root_of = [&](size_t at) {
      while (parents[at] != at) at = parents[at] = parents[parents[at]];
      return at;
    };
    for (size_t i = 0; i < edges_.size(); ++i) {
      const size_t root = root_of(end_of(i, 1));
      parents[root_of(end_of(i, 0))] = root;
    }

    Outlines all;
    std::map<size_t, uint32_t> numbers;
    for (size_t i = 0; i < edges_.size(); ++i) {
      const auto [known, is_new] = numbers.try_emplace(root_of(end_of(i, 0)), static_cast<uint32_t>(all.pieces.size()));
      if (is_new) all.pieces.push_back({.is_closed = !is_cut_[i], .is_filled = !is_cut_[i]});
      Outlines::Piece& piece = all.pieces[known->second];
      const Joint& from = joints_[edges_[i][0]];
      const Joint& to = joints_[edges_[i][1]];
      all.order.push_back({known->second, static_cast<uint32_t>(piece.segments.size())});
      piece.segments.push_back({{from.point, to.point}, materials_[i]});
      piece.winds_one_way &= from.balance == 0 && to.balance == 0;
    }
    return all;
  }

 private:
  using Ends = std::array<size_t, 2>;
  struct Joint {
    dvec2 point;
    std::vector<size_t> edges;
    int degree = 0;
    int balance = 0;  ///< The number of outgoing edges minus the number of incoming edges.
  };

  void count(const Ends& edge, int change) {
    for (const size_t end : edge) joints_[end].degree += change;
    joints_[edge[0]].balance += change;
    joints_[edge[1]].balance -= change;
  }

  void link(const Ends& edge, uint32_t material) {
    for (const size_t end : edge) joints_[end].edges.push_back(edges_.size());
    edges_.push_back(edge);
    materials_.push_back(material);
    is_cut_.push_back(false);
    count(edge, 1);
  }

  /// Removes one edge at a joint, and returns the joint at its other end.
  size_t cut_an_edge_at(size_t joint) {
    std::vector<size_t>& own = joints_[joint].edges;
    while (is_cut_[own.back()]) own.pop_back();
    const Ends edge = edges_[own.back()];
    is_cut_[own.back()] = true;
    count(edge, -1);
    return edge[0] + edge[1] - joint;
  }

  std::vector<Joint> joints_;
  std::vector<Ends> edges_;
  std::vector<uint32_t> materials_;
  std::vector<bool> is_cut_;
};

struct RisingEdge {
  dvec2 low;
  dvec2 high;
  int winding;

  [[nodiscard]] dvec2 at(double y) const {
    return y == high.y ? high : dvec2(glm::mix(low.x, high.x, (y - low.y) / (high.y - low.y)), y);
  }
};

/// A trapezoid grows for as long as the same two edges bound it.
std::vector<Triangle2> sweep(std::vector<RisingEdge> edges, bool by_winding) {
  std::sort(edges.begin(), edges.end(), [](const RisingEdge& a, const RisingEdge& b) { return a.low.y < b.low.y; });
  std::vector<double> levels;
  for (const RisingEdge& edge : edges) levels.insert(levels.end(), {edge.low.y, edge.high.y});
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  std::vector<Triangle2> triangles;
  std::vector<const RisingEdge*> active;
  std::map<std::pair<const RisingEdge*, const RisingEdge*>, double> open;
  for (size_t level = 0, next = 0; level < levels.size(); ++level) {
    const double y = levels[level];
    const double middle = (y + levels[std::min(level + 1, levels.size() - 1)]) / 2;
    for (; next < edges.size() && edges[next].low.y <= y; ++next) active.push_back(&edges[next]);
    std::erase_if(active, [&](const RisingEdge* edge) { return edge->high.y <= y; });
    std::stable_sort(active.begin(), active.end(),
                     [&](const RisingEdge* a, const RisingEdge* b) { return a->at(middle).x < b->at(middle).x; });

    decltype(open) going_on;
    const RisingEdge* left = nullptr;
    int winding = 0;
    for (const RisingEdge* edge : active) {
      if (winding == 0) left = edge;
      winding = by_winding ? winding + edge->winding : 1 - winding;
      if (winding != 0) continue;
      const auto earlier = open.extract({left, edge});
      going_on[{left, edge}] = earlier ? earlier.mapped() : y;
    }
    for (const auto& [sides, bottom] : open) {
      triangles.push_back({sides.first->at(bottom), sides.second->at(bottom), sides.second->at(y)});
      triangles.push_back({sides.first->at(bottom), sides.second->at(y), sides.first->at(y)});
    }
    open = std::move(going_on);
  }
  std::erase_if(triangles,
                [](const Triangle2& t) { return glm::determinant(glm::dmat2(t[1] - t[0], t[2] - t[0])) <= 0; });
  return triangles;
}

}  // namespace

Outlines join_outlines(const std::vector<CutSegment>& segments, double widest_gap) {
  OutlineGraph graph(segments);
  graph.close_gaps(widest_gap);
  graph.remove_open_paths();
  return graph.outlines();
}

std::vector<Triangle2> fill_outlines(const Outlines& outlines) {
  std::vector<RisingEdge> edges;
  bool winds_one_way = true;
  for (const auto& [number, place] : outlines.order) {
    const Outlines::Piece& piece = outlines.pieces[number];
    if (!piece.is_filled) continue;
    winds_one_way &= piece.winds_one_way;
    const auto& [from, to] = piece.segments[place].ends;
    if (from.y != to.y) edges.push_back(from.y < to.y ? RisingEdge{from, to, 1} : RisingEdge{to, from, -1});
  }
  return sweep(std::move(edges), winds_one_way);
}

}  // namespace durer
