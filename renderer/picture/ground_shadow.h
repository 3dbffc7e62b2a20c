#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// A shadow on a plane, as a picture sees it.
struct GroundShadow {
  /// How dark it is, from 0 to 1. It must be 0 along the edges.
  View<const float> map;
  /// Takes a pixel's x, y and 1 to the map's, times a factor that is above 0 where the ground is in front of the eye.
  mat3 to_texel{1};

  /// As black of that opacity.
  void put_behind(LinearImage& picture, ThreadPool& pool) const;
  /// The same for a finished picture, wherever its depth shows nothing.
  void darken(Image& picture, const Plane<float>& depth, ThreadPool& pool) const;
};

}  // namespace durer
