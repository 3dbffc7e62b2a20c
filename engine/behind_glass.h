// The picture that the rasteriser's glass shows: all that does not refract, with mip levels for frosted glass.
#pragma once

#include "engine/pipeline.h"

namespace durer {

class BehindGlass {
 public:
  /// Once the pipeline has listed its draws. Sets its uniforms.
  void draw(Pipeline& pipeline);

 private:
  void draw_with_backdrop(Pipeline& pipeline, const RasterJob& job, ivec2 size);

  Image picture_;
  LinearImage light_;
  std::optional<Film> film_;
  std::shared_ptr<Texture> texture_;
};

}  // namespace durer
