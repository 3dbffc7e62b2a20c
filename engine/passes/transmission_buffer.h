// The transmission buffer for screen-space refraction: an image of every surface that does not refract, with mip levels
// for rough glass.
#pragma once

#include "engine/passes/pipeline.h"

namespace durer {

class TransmissionBuffer {
 public:
  /// Renders the buffer and sets the pipeline's uniforms. Call this after Pipeline::list_draws().
  void draw(Pipeline& pipeline);

 private:
  void draw_with_backdrop(Pipeline& pipeline, const RasterJob& job, ivec2 size);

  Image image_;
  LinearImage light_;
  std::optional<Film> film_;
  std::shared_ptr<Texture> texture_;
};

}  // namespace durer
