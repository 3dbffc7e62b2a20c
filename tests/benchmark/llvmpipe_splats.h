// Gaussian splats as OpenGL viewers draw them: sorted on the processor, and blended as quads from back to front. The
// harmonics are left out, which gives llvmpipe its best case.
#pragma once

#include <vector>

#include "renderer/scene/camera.h"
#include "renderer/scene/scene.h"

namespace durer::benchmark {

/// This needs a current context.
class GlSplats {
 public:
  explicit GlSplats(const Scene& scene);
  void draw(const Camera& camera, ivec2 size);

 private:
  struct Splat {
    vec4 colour;
    vec3 centre;
    /// The covariance is this times its transpose.
    mat3 shape;
  };

  std::vector<Splat> splats_;
  unsigned program_ = 0;
  unsigned layout_ = 0;
  unsigned buffer_ = 0;
};

}  // namespace durer::benchmark
