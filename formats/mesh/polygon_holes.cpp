#include "formats/mesh/polygon_holes.h"

#include <algorithm>

#include "renderer/mesh/normalisation.h"
#include "renderer/mesh/triangulate.h"

namespace durer {
namespace {

/// Projects onto the coordinate plane that the outline faces most, so that it runs counter-clockwise.
class Flattening {
 public:
  explicit Flattening(const dvec3& normal)
      : axis_(DBox{dvec3(0), glm::abs(normal)}.longest_axis()), side_(normal[axis_] < 0 ? -1 : 1) {}
  dvec2 operator()(const dvec3& point) const { return {point[(axis_ + 1) % 3], side_ * point[(axis_ + 2) % 3]}; }

 private:
  int axis_;
  double side_;
};

double turn_of(const dvec2& a, const dvec2& b, const dvec2& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Returns true if `point` lies within the interior angle at a corner.
bool opens_toward(const Polyline& outline, size_t corner, const dvec2& point, const Flattening& flat) {
  const dvec2 before = flat(outline[(corner + outline.size() - 1) % outline.size()]);
  const dvec2 at = flat(outline[corner]);
  const dvec2 after = flat(outline[(corner + 1) % outline.size()]);
  const bool is_left_of_first = turn_of(before, at, point) >= 0;
  const bool is_left_of_second = turn_of(at, after, point) >= 0;
  return turn_of(before, at, after) >= 0 ? is_left_of_first && is_left_of_second
                                         : is_left_of_first || is_left_of_second;
}

/// Returns a corner of the outline that is visible from a hole's rightmost point, or the outline's size if it is
/// outside.
size_t find_bridge(const Polyline& outline, const dvec2& from, const Flattening& flat) {
  // A ray along +x leaves the interior through an edge that runs upward.
  dvec2 hit(std::numeric_limits<double>::infinity(), from.y);
  size_t end = outline.size();
  for (size_t i = 0; i < outline.size(); ++i) {
    const size_t next = (i + 1) % outline.size();
    const dvec2 a = flat(outline[i]);
    const dvec2 b = flat(outline[next]);
    if (!(a.y <= from.y && b.y >= from.y && a.y < b.y)) continue;
    const double x = a.x + (b.x - a.x) * (from.y - a.y) / (b.y - a.y);
    if (x < from.x || !(x < hit.x)) continue;
    hit.x = x;
    end = b.y == from.y || (a.y != from.y && b.x > a.x) ? next : i;
  }
  if (end == outline.size()) return end;
  // Corners inside the triangle from the ray to that edge's end could hide it. The one nearest to the ray is visible.
  const dvec2 far = flat(outline[end]);
  const double side = far.y < from.y ? -1 : 1;
  std::pair best(std::numeric_limits<double>::infinity(), 0.0);
  size_t chosen = end;
  for (size_t i = 0; i < outline.size(); ++i) {
    const dvec2 point = flat(outline[i]);
    const dvec2 offset = point - from;
    const bool is_inside = offset.x >= 0 && point.x <= std::max(far.x, hit.x) && side * offset.y >= 0 &&
                           side * turn_of(hit, far, point) >= 0 && side * turn_of(far, from, point) >= 0;
    const std::pair merit(offset.x > 0 ? std::abs(offset.y) / offset.x : std::abs(offset.y) * 1e300, offset.x);
    if ((!is_inside && point != far) || !(merit < best) || !opens_toward(outline, i, from, flat)) continue;
    best = merit;
    chosen = i;
  }
  return chosen;
}

void join_holes(Polyline& outline, std::span<Polyline> holes) {
  const dvec3 normal = area_vector(outline);
  const Flattening flat(normal);
  const auto is_further_right = [&](const dvec3& a, const dvec3& b) { return flat(a).x > flat(b).x; };
  for (Polyline& hole : holes) {
    if (glm::dot(area_vector(hole), normal) > 0) std::reverse(hole.begin(), hole.end());
    std::rotate(hole.begin(), std::min_element(hole.begin(), hole.end(), is_further_right), hole.end());
  }
  std::sort(holes.begin(), holes.end(),
            [&](const Polyline& a, const Polyline& b) { return is_further_right(a[0], b[0]); });
  for (Polyline& hole : holes) {
    const size_t corner = find_bridge(outline, flat(hole.front()), flat);
    if (corner == outline.size()) continue;
    hole.insert(hole.end(), {hole.front(), outline[corner]});
    outline.insert(outline.begin() + static_cast<std::ptrdiff_t>(corner) + 1, hole.begin(), hole.end());
  }
}

}  // namespace

dvec3 area_vector(const Polyline& loop) {
  dvec3 sum(0);
  for (size_t i = 2; i < loop.size(); ++i) sum += glm::cross(loop[i - 1] - loop[0], loop[i] - loop[0]);
  return sum;
}

void remove_repeated_points(Polyline& loop) {
  DBox box;
  for (const dvec3& point : loop) box.add(point);
  const double tolerance = 1e-9 * glm::distance(box.low, box.high);
  const auto is_same = [&](const dvec3& a, const dvec3& b) { return glm::distance(a, b) <= tolerance; };
  loop.erase(std::unique(loop.begin(), loop.end(), is_same), loop.end());
  while (loop.size() > 1 && is_same(loop.front(), loop.back())) loop.pop_back();
}

std::vector<std::array<dvec3, 3>> triangulate_with_holes(std::vector<Polyline> loops) {
  for (Polyline& loop : loops) {
    std::erase_if(loop, [](const dvec3& point) { return !(glm::length(point) < 1e30); });
    remove_repeated_points(loop);
  }
  if (loops.empty() || loops.front().size() < 3) return {};
  std::erase_if(loops, [](const Polyline& loop) { return loop.size() < 3; });
  Polyline& outline = loops.front();
  if (loops.size() > 1) join_holes(outline, std::span(loops).subspan(1));
  if (outline.size() == 3) return {{outline[0], outline[1], outline[2]}};
  DBox box;
  for (const dvec3& point : outline) box.add(point);
  const Normalisation own_space(box);
  std::vector<vec3> polygon;
  for (const dvec3& point : outline) polygon.push_back(own_space.to_stored(point));
  std::vector<Corners> pieces;
  triangulate(polygon, pieces);
  std::vector<std::array<dvec3, 3>> triangles;
  triangles.reserve(pieces.size());
  for (const auto& [a, b, c] : pieces) triangles.push_back({outline[a], outline[b], outline[c]});
  return triangles;
}

}  // namespace durer
