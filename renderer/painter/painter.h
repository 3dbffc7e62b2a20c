// The painter's algorithm for whole scenes.
#pragma once

#include "renderer/painter/depth_sort.h"
#include "renderer/raster/job.h"

namespace durer {

inline constexpr uint64_t kMostPainterTriangles = 100'000;
inline constexpr size_t kMostPainterSplits = 500'000;

/// One model, in shading space, of everything that the calls would draw. Its primitives run from back to front, for a
/// RasterJob with `paint_in_order`; lines and points come last. Throws PainterDeclines past the limits above.
Model in_painting_order(std::span<const DrawCall> calls, bool cull_back_faces,
                        const std::atomic<bool>* interrupt = nullptr);

}  // namespace durer
