// The outline of whatever a shot shows, in the picture.
#pragma once

#include "engine/draw_list.h"
#include "renderer/raster/rasteriser.h"

namespace durer {

class Silhouette {
 public:
  explicit Silhouette(ThreadPool& pool) : rasteriser_(pool), draw_list_(pool, uniforms_) {}

  /// The pixels that are covered where a neighbour to the right or below is not, or the reverse. None, if there would
  /// be so many that they hide what they surround, as on a cloud or on leaves. The shot's settings do not matter.
  std::vector<ivec2> trace(Shot shot, const Progress& progress);

 private:
  Uniforms uniforms_;
  Rasteriser rasteriser_;
  DrawList draw_list_;
  Plane<float> depth_;
};

}  // namespace durer
