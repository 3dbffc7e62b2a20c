// Scan conversion of lines and points. Each pixel follows from the end points alone, so tiles join without a step.
#pragma once

#include <algorithm>
#include <cmath>

#include "renderer/raster/frame.h"

namespace durer {

/// Returns the first of `width` pixels that are centred on a coordinate in subpixels.
inline int first_pixel_of_stroke(int centre, int width) {
  return (centre - (width - 2) * (kSubpixels / 2)) >> kSubpixelBits;
}

/// Calls plot(x, y, depth) for the pixels of a square dot that lie in first..last.
template <class Plot>
void scan_point(const ScreenVertex& point, int size, ivec2 first, ivec2 last, const Plot& plot) {
  const int left = first_pixel_of_stroke(point.x, size);
  const int top = first_pixel_of_stroke(point.y, size);
  for (int y = std::max(top, first.y); y <= std::min(top + size - 1, last.y); ++y) {
    for (int x = std::max(left, first.x); x <= std::min(left + size - 1, last.x); ++x)
      plot(x, y, point.depth * kLineDepthBias);
  }
}

/// Calls plot(x, y, depth) for the pixels of a line. It plots `width` pixels across for each step along the major axis.
template <class Plot>
void scan_line(const ScreenVertex& from, const ScreenVertex& to, int width, ivec2 first, ivec2 last, const Plot& plot) {
  const ivec2 start(from.x, from.y);
  const ivec2 change = ivec2(to.x, to.y) - start;
  const int along = std::abs(change.x) >= std::abs(change.y) ? 0 : 1;
  const int across = 1 - along;
  const int reach = (width + 1) / 2 * kSubpixels;
  if (start[across] + std::max(change[across], 0) + reach < first[across] * kSubpixels ||
      start[across] + std::min(change[across], 0) - reach > last[across] * kSubpixels) {
    return;
  }
  const int begin = std::max(first_pixel_of_stroke(start[along] + std::min(change[along], 0), 1), first[along]);
  const int end = std::min(first_pixel_of_stroke(start[along] + std::max(change[along], 0), 1), last[along]);
  const double per_subpixel = change[along] == 0 ? 0 : 1.0 / change[along];
  for (int i = begin; i <= end; ++i) {
    const double fraction = std::clamp((i * kSubpixels - start[along]) * per_subpixel, 0.0, 1.0);
    const int side = first_pixel_of_stroke(start[across] + static_cast<int>(fraction * change[across]), width);
    const float depth = (from.depth + (to.depth - from.depth) * static_cast<float>(fraction)) * kLineDepthBias;
    for (int j = std::max(side, first[across]); j <= std::min(side + width - 1, last[across]); ++j) {
      plot(along == 0 ? i : j, along == 0 ? j : i, depth);
    }
  }
}

}  // namespace durer
