// Joins the segments that a plane cuts from a mesh into outlines, and fills those by a sweep into trapezoids.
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
  /// Segments that hang together, and either all close or all do not.
  struct Piece {
    std::vector<CutSegment> segments;
    bool is_closed = false;
    bool winds_one_way = true;
    bool is_filled = false;
  };

  std::vector<Piece> pieces;
  /// Each segment's piece and place in it, in the order given. Baked files depend on the order of filling.
  std::vector<std::array<uint32_t, 2>> order;
};

/// Segments join where their ends are equal, or across a gap of up to `widest_gap`. Every closed piece is_filled.
Outlines join_outlines(const std::vector<CutSegment>& segments, double widest_gap);

/// Inside is where the filled pieces wind, or if their directions disagree, where a line from outside has crossed an
/// odd number. The triangles are counter-clockwise.
std::vector<Triangle2> fill_outlines(const Outlines& outlines);

}  // namespace durer
