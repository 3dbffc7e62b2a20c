// The painter's algorithm for whole scenes.
#pragma once

#include "renderer/painter/depth_sort.h"
#include "renderer/raster/job.h"

namespace durer {

inline constexpr uint64_t kMaxPainterTriangles = 100'000;
inline constexpr size_t kMaxPainterSplits = 500'000;

/// A scene sorted for painting, in shading space. Its primitives run from back to front, for a RasterJob with
/// `paint_in_order`. Lines and points come last.
struct Painting {
  Geometry geometry;
  std::vector<Material> materials;
};

/// Sorts everything that the job would draw. Throws PainterLimitExceeded above the limits in this file.
Painting in_painting_order(const RasterJob& job);

}  // namespace durer
