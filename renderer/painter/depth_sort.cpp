#include "renderer/painter/depth_sort.h"

#include <algorithm>
#include <deque>
#include <numeric>
#include <utility>

#include "renderer/core/text.h"

namespace durer {
namespace {

/// Takes the polygon with the farthest corner. Any other that it may not precede moves ahead of it, which marks it;
/// meeting a marked one again is a cycle, and a split breaks it.
///
/// It always ends: every step paints a polygon, marks one, passes one comparison or makes a split, and splits are
/// counted.
class DepthSorter {
 public:
  DepthSorter(std::vector<Polygon> polygons, size_t max_splits)
      : splits_left_(max_splits), max_splits_(max_splits), cells_(kCells * kCells) {
    std::stable_sort(polygons.begin(), polygons.end(),
                     [](const Polygon& a, const Polygon& b) { return a.box.low.z < b.box.low.z; });
    for (Polygon& polygon : polygons) add(std::move(polygon));
  }

  std::vector<Polygon> run(const CancelFlag* interrupt) && {
    std::vector<uint32_t> waiting(entries_.size());
    std::iota(waiting.rbegin(), waiting.rend(), 0);
    while (!waiting.empty() && (!is_cancelled(interrupt))) {
      if (!marked_.empty()) {
        step();
      } else if (const uint32_t next = take_unpainted(waiting); next != kNone) {
        mark(next);
        waiting.push_back(next);  // It may be split before it is painted.
      }
    }
    return std::move(painted_);
  }

 private:
  static constexpr int kCells = 96;
  static constexpr uint32_t kNone = 0xFFFFFFFF;

  enum class State : uint8_t { Waiting, Marked, Painted, Split };
  struct Entry {
    Polygon polygon;
    State state = State::Waiting;
    uint32_t first_piece = kNone;  ///< The second piece follows the first.
    uint32_t last_query = kNone;
  };
  struct Marked {
    uint32_t index;
    /// The polygons near it on the screen that it has not yet been compared with.
    std::vector<uint32_t> neighbours;
  };

  template <class Visit>
  void for_each_cell(const DBox& box, const Visit& visit) {
    const auto cell_of = [](const dvec3& p) {
      return glm::clamp(ivec2((dvec2(p) + 1.0) * (kCells / 2.0)), 0, kCells - 1);
    };
    const ivec2 first = cell_of(box.low);
    const ivec2 last = cell_of(box.high);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) visit(cells_[y * kCells + x]);
    }
  }

  void add(Polygon polygon) {
    for_each_cell(polygon.box,
                  [&](std::vector<uint32_t>& cell) { cell.push_back(static_cast<uint32_t>(entries_.size())); });
    entries_.push_back({std::move(polygon)});
  }

  /// Removes the last of the list that is still to be painted, looking through split polygons to their pieces.
  uint32_t take_unpainted(std::vector<uint32_t>& list) {
    while (!list.empty()) {
      const uint32_t index = list.back();
      list.pop_back();
      const Entry& entry = entries_[index];
      if (entry.state == State::Split) list.insert(list.end(), {entry.first_piece + 1, entry.first_piece});
      if (entry.state == State::Waiting || entry.state == State::Marked) return index;
    }
    return kNone;
  }

  void mark(uint32_t index) {
    Entry& entry = entries_[index];
    entry.state = State::Marked;
    entry.last_query = ++queries_;
    std::vector<uint32_t>& neighbours = marked_.emplace_back(Marked{index}).neighbours;
    for_each_cell(entry.polygon.box, [&](std::vector<uint32_t>& cell) {
      std::erase_if(cell, [&](uint32_t other) {
        Entry& near = entries_[other];
        if (near.state == State::Painted || near.state == State::Split) return true;
        if (near.last_query != queries_ && near.polygon.box.low.z < entry.polygon.box.high.z)
          neighbours.push_back(other);
        near.last_query = queries_;
        return false;
      });
    });
  }

  void step() {
    Entry& p = entries_[marked_.back().index];
    const uint32_t q = take_unpainted(marked_.back().neighbours);
    if (q == kNone) {
      p.state = State::Painted;
      painted_.push_back(std::move(p.polygon));
      marked_.pop_back();
    } else if (!may_precede(p.polygon, entries_[q].polygon)) {
      if (entries_[q].state == State::Marked) return break_cycle(q);
      marked_.back().neighbours.push_back(q);  // Its pieces must be visited again if it is split.
      mark(q);
    }
  }

  /// The cycle runs from `start` to the last marked polygon. Were none of them cut by another's plane, those planes
  /// would order them; so only rounding can leave nothing to split, and then either order is as good.
  void break_cycle(uint32_t start) {
    size_t first = marked_.size() - 1;
    while (marked_[first].index != start) --first;
    // Neighbours in the cycle come first, beginning with the two that were just compared.
    const size_t length = marked_.size() - first;
    for (size_t apart = 1; apart < length; ++apart) {
      for (size_t i = length; i-- > 0;) {
        const size_t a = first + i;
        const size_t b = first + (i + apart) % length;
        if (split_by(a, b) || split_by(b, a)) return;
      }
    }
  }

  /// Both arguments are indices into the marked list. The split polygon, and all that were marked after it, start
  /// again.
  bool split_by(size_t place, size_t cutter) {
    Entry& entry = entries_[marked_[place].index];
    const dvec4 plane = entries_[marked_[cutter].index].polygon.plane;
    const Sides sides = sides_of(entry.polygon, plane);
    if (!sides.in_front || !sides.behind) return false;
    if (splits_left_-- == 0) {
      throw PainterLimitExceeded(
          "the painter's algorithm cannot sort this view: its polygons cross so much that it needs more than " +
          with_thousands(max_splits_) + " splits");
    }
    for (; marked_.size() > place; marked_.pop_back()) entries_[marked_.back().index].state = State::Waiting;
    entry.state = State::Split;
    entry.first_piece = static_cast<uint32_t>(entries_.size());
    for (Polygon& piece : split_polygon(std::exchange(entry.polygon, {}), plane)) add(std::move(piece));
    return true;
  }

  size_t splits_left_;
  size_t max_splits_;
  std::deque<Entry> entries_;
  /// A grid over the screen finds the pairs that could fail the first two tests, without trying every pair.
  std::vector<std::vector<uint32_t>> cells_;
  std::vector<Marked> marked_;
  std::vector<Polygon> painted_;
  uint32_t queries_ = 0;
};

}  // namespace

std::vector<Polygon> sort_for_painting(std::vector<Polygon> polygons, size_t max_splits, const CancelFlag* interrupt) {
  return DepthSorter(std::move(polygons), max_splits).run(interrupt);
}

}  // namespace durer
