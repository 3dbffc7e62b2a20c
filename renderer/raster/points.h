// The path of point clouds through the pipeline.
#pragma once

#include "renderer/raster/tile.h"

namespace durer {

/// Points are not evenly spread, so to close the gaps they must be this much wider than their usual spacing.
inline constexpr float kPointOverlap = 1.25F;

/// In pixels, for points that lie `spacing` apart at this w.
inline int cloud_point_size(const Frame& frame, const Draw& draw, float spacing, float w) {
  const auto largest = static_cast<float>(frame.largest_cloud_point());
  const float closing = w > 0 ? std::min(spacing * kPointOverlap * draw.pixels_per_unit / w + 0.99F, largest) : largest;
  return std::max(static_cast<int>(closing), frame.least_cloud_point());
}

/// Adds an item for each of the nodes in begin..end that shows to frame.lists[list].
void list_point_nodes(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list);

/// Draws those of the items that are nodes, and fills `tile.visible` with them. Returns false, with nothing done, if
/// there are none.
bool scan_point_nodes(const Frame& frame, std::span<const Item* const> items, Tile& tile);

/// As interpolate(), for a cloud's surface. Positions and normals are left in its stored coordinates.
void fetch_points(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets, const uint32_t* ids,
                  FragmentBatch& batch);

}  // namespace durer
