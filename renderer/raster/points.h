// The stages of the pipeline that are specific to point clouds.
#pragma once

#include "renderer/raster/tile.h"

namespace durer {

/// Points are not evenly spread, so to close the gaps they must be this much wider than their usual spacing.
inline constexpr float kPointOverlap = 1.25F;

/// Returns the size in pixels of points that lie `spacing` apart at this w.
inline int cloud_point_size(const Frame& frame, const Draw& draw, float spacing, float w) {
  const auto largest = static_cast<float>(frame.max_cloud_point());
  const float closing = w > 0 ? std::min(spacing * kPointOverlap * draw.pixels_per_unit / w + 0.99F, largest) : largest;
  return std::max(static_cast<int>(closing), frame.min_cloud_point());
}

/// Adds an item to frame.lists[list] for each visible node in begin..end.
void list_point_nodes(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list);

/// Rasterises the items that are point nodes into `tile.visible`. If there are none, it does nothing and returns false.
bool scan_point_nodes(const Frame& frame, std::span<const Item* const> items, Tile& tile);

/// Does the work of interpolate() for a point cloud. Positions and normals are left in stored coordinates.
void fetch_points(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets, const uint32_t* ids,
                  FragmentBatch& batch);

}  // namespace durer
