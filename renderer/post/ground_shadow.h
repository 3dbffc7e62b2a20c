#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// A shadow on the ground plane, projected into an image.
struct GroundShadow {
  /// The shadow's opacity, from 0 to 1. It must be 0 along the edges.
  View<const float> map;
  /// The homography from a pixel's (x, y, 1) to the map. The third coordinate is above 0 where the ground is in front
  /// of the eye.
  mat3 to_texel{1};

  /// Composites the shadow behind an image, as black with the shadow's opacity.
  void put_behind(LinearImage& image, ThreadPool& pool) const;
  /// Darkens the background pixels of a finished sRGB image, which are those with a depth of 0.
  void darken(Image& image, const Plane<float>& depth, ThreadPool& pool) const;
};

}  // namespace durer
