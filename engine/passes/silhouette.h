// Traces the silhouette of whatever a request shows.
#pragma once

#include "engine/passes/draw_list.h"
#include "renderer/raster/rasteriser.h"

namespace durer {

class Silhouette {
 public:
  explicit Silhouette(ThreadPool& pool) : rasteriser_(pool), draw_list_(pool, uniforms_) {}

  /// Returns the pixels whose coverage differs from that of the neighbour to the right or below. It returns none if
  /// they would hide what they surround, as on a point cloud or foliage. The request's settings are ignored.
  std::vector<ivec2> trace(RenderRequest request, const Progress& progress);

 private:
  Uniforms uniforms_;
  Rasteriser rasteriser_;
  DrawList draw_list_;
  Plane<float> depth_;
};

}  // namespace durer
