#include "formats/ifc/solid_difference.h"

#include <algorithm>
#include <deque>

#include "formats/mesh/polygon_holes.h"

namespace durer {
namespace {

using Spend = std::function<void(uint64_t)>;

/// A convex piece of a facet.
struct Fragment {
  Polyline points;
  dvec3 normal;
  uint32_t material;
};
using Fragments = std::vector<Fragment>;

Fragments fragments_of(const Facets& facets, double tolerance) {
  Fragments fragments;
  for (const Facet& facet : facets) {
    const Polyline points(facet.corners.begin(), facet.corners.end());
    const dvec3 area = area_vector(points);
    // The plane of a sliver is mostly rounding error.
    const double size = glm::distance(points[0], points[1]) + glm::distance(points[0], points[2]);
    if (glm::length(area) > tolerance * size) fragments.push_back({points, glm::normalize(area), facet.material});
  }
  return fragments;
}

class SolidTree {
 public:
  SolidTree(const Facets& solid, double tolerance, const Spend& spend)
      : bounds_(bounds_of(solid)), tolerance_(tolerance), spend_(spend) {
    std::vector<std::pair<uint32_t, Fragments>> waiting;
    const auto add_node = [&](Fragments fragments) {
      if (fragments.empty()) return kNoIndex;
      const Fragment& splitter = fragments[fragments.size() / 2];
      nodes_.push_back({splitter.points.front(), splitter.normal});
      fragments.erase(fragments.begin() + std::ssize(fragments) / 2);
      return waiting.emplace_back(static_cast<uint32_t>(nodes_.size() - 1), std::move(fragments)).first;
    };
    for (add_node(fragments_of(solid, tolerance)); !waiting.empty();) {
      auto [node, fragments] = std::move(waiting.back());
      waiting.pop_back();
      std::array<Fragments, 2> sides;
      for (Fragment& fragment : fragments) split(std::move(fragment), nodes_[node], 0, sides);
      const std::array children{add_node(std::move(sides[0])), add_node(std::move(sides[1]))};
      nodes_[node].children = children;
    }
  }

  /// Keeps the parts of the fragments that are inside the solid, or those outside it. A fragment that lies on its
  /// surface counts as moved slightly along its own normal times `nudge`.
  [[nodiscard]] Fragments clip(Fragments fragments, bool keeps_inside, double nudge) const {
    Fragments kept;
    for (Fragment& fragment : fragments) {
      Fragments pieces;
      const bool is_whole = may_touch(fragment) ? clip_one(fragment, keeps_inside, nudge, pieces) : !keeps_inside;
      if (is_whole) pieces = {std::move(fragment)};
      std::move(pieces.begin(), pieces.end(), std::back_inserter(kept));
    }
    return kept;
  }

 private:
  struct Node {
    dvec3 origin;
    dvec3 normal;
    /// The front and the back. Without a node there, the front is outside and the back is inside.
    std::array<uint32_t, 2> children{kNoIndex, kNoIndex};
  };

  [[nodiscard]] bool may_touch(const Fragment& fragment) const {
    DBox box;
    for (const dvec3& point : fragment.points) box.add(point);
    return !nodes_.empty() &&
           glm::all(glm::lessThanEqual(glm::max(box.low - bounds_.high, bounds_.low - box.high), dvec3(tolerance_)));
  }

  /// Returns true if nothing was removed, so that the caller can keep the fragment in one piece.
  bool clip_one(const Fragment& fragment, bool keeps_inside, double nudge, Fragments& kept) const {
    bool is_whole = true;
    for (std::vector<std::pair<uint32_t, Fragment>> waiting{{0, fragment}}; !waiting.empty();) {
      auto [node, piece] = std::move(waiting.back());
      waiting.pop_back();
      std::array<Fragments, 2> sides;
      split(std::move(piece), nodes_[node], nudge, sides);
      for (size_t side = 0; side < 2; ++side) {
        if (sides[side].empty()) continue;
        if (const uint32_t child = nodes_[node].children[side]; child != kNoIndex) {
          waiting.emplace_back(child, std::move(sides[side].front()));
        } else if (keeps_inside == (side == 1)) {
          kept.push_back(std::move(sides[side].front()));
        } else {
          is_whole = false;
        }
      }
    }
    return is_whole;
  }

  /// With a `nudge` of 0, a coplanar fragment is dropped.
  void split(Fragment fragment, const Node& plane, double nudge, std::array<Fragments, 2>& sides) const {
    spend_(1);
    const auto height = [&](const dvec3& point) {
      const double distance = glm::dot(point - plane.origin, plane.normal);
      return std::abs(distance) > tolerance_ ? distance : 0;
    };
    const Polyline& points = fragment.points;
    const bool has_front = std::any_of(points.begin(), points.end(), [&](const dvec3& p) { return height(p) > 0; });
    const bool has_back = std::any_of(points.begin(), points.end(), [&](const dvec3& p) { return height(p) < 0; });
    if (!has_front && !has_back && nudge == 0) return;
    if (!has_front || !has_back) {
      const bool is_front = has_front || (!has_back && nudge * glm::dot(fragment.normal, plane.normal) > 0);
      return sides[is_front ? 0 : 1].push_back(std::move(fragment));
    }
    std::array<Polyline, 2> halves;
    for (size_t i = 0; i < points.size(); ++i) {
      const dvec3& next = points[(i + 1) % points.size()];
      const double from = height(points[i]);
      const double to = height(next);
      if (from >= 0) halves[0].push_back(points[i]);
      if (from <= 0) halves[1].push_back(points[i]);
      for (size_t side = 0; side < 2 && from * to < 0; ++side)
        halves[side].push_back(glm::mix(points[i], next, from / (from - to)));
    }
    for (size_t side = 0; side < 2; ++side)
      sides[side].push_back({std::move(halves[side]), fragment.normal, fragment.material});
  }

  DBox bounds_;
  double tolerance_;
  const Spend& spend_;
  std::vector<Node> nodes_;
};

void append_facets(const Fragments& fragments, bool is_reversed, Facets& facets) {
  for (const auto& [points, normal, material] : fragments) {
    for (size_t i = 2; i < points.size(); ++i)
      facets.push_back({{points[0], points[is_reversed ? i : i - 1], points[is_reversed ? i - 1 : i]}, material});
  }
}

}  // namespace

DBox bounds_of(const Facets& facets) {
  DBox box;
  for (const Facet& facet : facets) {
    for (const dvec3& corner : facet.corners) box.add(corner);
  }
  return box;
}

Facets transformed(Facets facets, const dmat4& matrix) {
  const bool mirrors = glm::determinant(matrix) < 0;
  for (Facet& facet : facets) {
    for (dvec3& corner : facet.corners) corner = transform_point(matrix, corner);
    if (mirrors) std::swap(facet.corners[1], facet.corners[2]);
  }
  return facets;
}

void orient_outward(Facets& solid) {
  double volume = 0;
  for (const auto& [corners, material] : solid) {
    const dvec3& origin = solid.front().corners[0];
    volume += glm::determinant(dmat3(corners[0] - origin, corners[1] - origin, corners[2] - origin));
  }
  for (size_t i = 0; i < solid.size() && volume < 0; ++i) std::swap(solid[i].corners[1], solid[i].corners[2]);
}

Facets difference_of(Facets solid, std::span<const Facets> cutters, const Spend& spend) {
  // Files round coordinates, so faces that are meant to be flush may be this fraction of the solid's size apart.
  constexpr double kRelativeTolerance = 2e-6;
  if (solid.empty() || cutters.empty()) return solid;
  orient_outward(solid);
  const DBox bounds = bounds_of(solid);
  const double tolerance = kRelativeTolerance * glm::distance(bounds.low, bounds.high);
  std::vector<Facets> tools(cutters.begin(), cutters.end());
  std::deque<SolidTree> trees;
  Fragments surface = fragments_of(solid, tolerance);
  for (Facets& tool : tools) {
    orient_outward(tool);
    spend(surface.size());
    surface = trees.emplace_back(tool, tolerance, spend).clip(std::move(surface), false, -1);
  }
  Facets result;
  append_facets(surface, false, result);
  const SolidTree body(solid, tolerance, spend);
  for (size_t i = 0; i < tools.size(); ++i) {
    Fragments lining = body.clip(fragments_of(tools[i], tolerance), true, 1);
    for (size_t other = 0; other < tools.size() && !lining.empty(); ++other) {
      spend(1);
      if (other != i) lining = trees[other].clip(std::move(lining), false, 1);
      // Where two cutters have a face in common, only the first one's is kept.
      if (other < i) lining = trees[other].clip(std::move(lining), false, -1);
    }
    for (Fragment& fragment : lining) fragment.material = solid.front().material;
    append_facets(lining, true, result);
  }
  return result;
}

}  // namespace durer
