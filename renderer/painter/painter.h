// The painter's algorithm for whole scenes.
#pragma once

#include "renderer/painter/depth_sort.h"
#include "renderer/raster/job.h"

namespace durer {

inline constexpr uint64_t kMostPainterTriangles = 100'000;
inline constexpr size_t kMostPainterSplits = 500'000;

/// In shading space. Its primitives run from back to front, for a RasterJob with `paint_in_order`; lines and points
/// come last.
struct Painting {
  Geometry geometry;
  std::vector<Material> materials;
};

/// Of everything that the job would draw. Throws PainterDeclines past the limits above.
Painting in_painting_order(const RasterJob& job);

}  // namespace durer
