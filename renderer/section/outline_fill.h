// Joins the segments that a plane cuts from a mesh into outlines, and fills them by a sweep-line decomposition into
// trapezoids.
#pragma once

#include <array>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

using Segment2 = std::array<dvec2, 2>;
using Triangle2 = std::array<dvec2, 3>;

struct CutSegment {
  Segment2 ends;
  uint32_t material = 0;
};

struct Outlines {
  /// A connected set of segments, which either all belong to closed loops or all do not.
  struct Piece {
    std::vector<CutSegment> segments;
    bool is_closed = false;
    bool winds_one_way = true;
    bool is_filled = false;
  };

  std::vector<Piece> pieces;
  /// The piece of each input segment and its index in that piece, in input order. Baked files depend on the order of
  /// filling.
  std::vector<std::array<uint32_t, 2>> order;
};

/// Joins segments whose ends are equal or at most `widest_gap` apart. Every closed piece starts with is_filled set.
Outlines join_outlines(const std::vector<CutSegment>& segments, double widest_gap);

/// Fills the pieces by the non-zero winding rule, or by the even-odd rule if their directions disagree. The triangles
/// are counter-clockwise.
std::vector<Triangle2> fill_outlines(const Outlines& outlines);

}  // namespace durer
