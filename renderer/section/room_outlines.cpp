#include "renderer/section/room_outlines.h"

#include <algorithm>
#include <span>

namespace durer {
namespace {

// Only this many of the largest outlines are tested as rooms, each against this many of the largest outlines within its
// box. That keeps a section through thousands of parts fast.
constexpr size_t kMaxRoomsTried = 256;
constexpr size_t kMaxContentsTried = 256;
/// Each of these tests visits all of the mesh's clusters.
constexpr int kMaxShutInTests = 16;
/// Contents shorter than this fraction of a solid's outline are treated as scanning debris.
constexpr double kMinFurnished = 0.1;

double cross_of(const dvec2& a, const dvec2& b) { return a.x * b.y - a.y * b.x; }

struct Loop {
  Loop(Outlines::Piece& own, uint32_t own_node) : piece(&own), node(own_node) {
    for (const auto& [ends, material] : own.segments) {
      for (const dvec2& end : ends) box.add(dvec3(end, 0));
      length += glm::distance(ends[0], ends[1]);
      has_several_materials |= material != own.segments.front().material;
    }
    // The area is summed about the centre, where a few flipped faces do not change its sign.
    double area = 0;
    for (const auto& [ends, material] : own.segments) area += cross_of(ends[0] - middle(), ends[1] - middle());
    faces_inward = own.is_closed && area < 0;
  }

  [[nodiscard]] dvec2 middle() const { return box.centre(); }
  [[nodiscard]] bool box_holds(const Loop& other) const {
    const double slack = 1e-4 * box.radius();  // Furniture may touch the walls.
    return glm::all(glm::greaterThanEqual(other.box.low, box.low - slack)) &&
           glm::all(glm::lessThanEqual(other.box.high, box.high + slack)) && other.box.radius() < box.radius() - slack;
  }
  [[nodiscard]] bool encloses(const dvec2& point) const {
    bool is_inside = false;
    for (const auto& [ends, material] : piece->segments) {
      const auto& [a, b] = ends;
      if ((a.y > point.y) != (b.y > point.y) && (cross_of(b - a, point - a) > 0) == (b.y > a.y)) is_inside = !is_inside;
    }
    return is_inside;
  }
  /// Tests containment with a few sample points of the other loop.
  [[nodiscard]] bool encloses(const Loop& other) const {
    constexpr size_t kPoints = 4;
    if (!box_holds(other)) return false;
    const std::vector<CutSegment>& segments = other.piece->segments;
    for (size_t i = 0; i < kPoints; ++i) {
      const auto& [a, b] = segments[i * segments.size() / kPoints].ends;
      if (!encloses(glm::mix((a + b) / 2.0, other.middle(), 1e-3))) return false;
    }
    return true;
  }
  [[nodiscard]] bool may_be_hole_in(const Loop& outer) const {
    return node == outer.node && piece->is_closed && faces_inward != outer.faces_inward;
  }

  Outlines::Piece* piece;
  uint32_t node;
  DBox box;
  double length = 0;
  bool faces_inward = false;
  bool has_several_materials = false;
};

/// `smaller` holds all the loops that follow `loop`, the largest first.
bool is_room(const Loop& loop, std::span<const Loop> smaller, const std::function<bool(const dvec2&)>& is_shut_in) {
  if (loop.faces_inward && loop.has_several_materials) return true;
  std::vector<const Loop*> holes;
  double furnished = 0;
  size_t tried = 0;
  for (const Loop& other : smaller) {
    if (!loop.box_holds(other)) continue;
    if (++tried > kMaxContentsTried) break;
    if (!loop.encloses(other) ||
        std::any_of(holes.begin(), holes.end(), [&](const Loop* hole) { return hole->encloses(other); }))
      continue;
    // Furniture in a room winds like a hole in a solid that is inside out, but a hole opens at one end or both.
    if (other.may_be_hole_in(loop) && !(loop.faces_inward && is_shut_in(other.middle()))) {
      holes.push_back(&other);
    } else if (loop.faces_inward || (furnished += other.length) > kMinFurnished * loop.length) {
      return true;
    }
  }
  return false;
}

}  // namespace

bool covers(const Triangle2& triangle, const dvec2& point) {
  const auto [a, b, c] = triangle;
  const dvec3 sides(cross_of(b - a, point - a), cross_of(c - b, point - b), cross_of(a - c, point - c));
  return glm::all(glm::greaterThanEqual(sides, dvec3(0))) != glm::all(glm::lessThanEqual(sides, dvec3(0)));
}

void leave_rooms_open(OutlinesByNode& outlines, const std::function<bool(const dvec2&)>& is_shut_in) {
  std::vector<Loop> loops;
  for (auto& [node, own] : outlines) {
    for (Outlines::Piece& piece : own.pieces) loops.emplace_back(piece, node);
  }
  std::stable_sort(loops.begin(), loops.end(),
                   [](const Loop& a, const Loop& b) { return a.box.radius() > b.box.radius(); });
  int tests_left = kMaxShutInTests;
  const auto is_known_shut_in = [&](const dvec2& point) { return --tests_left >= 0 && is_shut_in(point); };
  for (size_t i = 0; i < std::min(loops.size(), kMaxRoomsTried); ++i) {
    const Loop& loop = loops[i];
    if (!loop.piece->is_filled) continue;
    // A loop inside the filled region of its own object is a hole, and must stay one.
    int winding = 0;
    for (const Loop& outer : std::span(loops).first(i)) {
      if (outer.node == loop.node && outer.piece->is_filled && outer.encloses(loop))
        winding += outer.faces_inward ? -1 : 1;
    }
    if (winding == 0 && is_room(loop, std::span(loops).subspan(i + 1), is_known_shut_in)) loop.piece->is_filled = false;
  }
}

}  // namespace durer
