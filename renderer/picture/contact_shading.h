// Darkens creases and places where surfaces meet, from the depth buffer alone (after Mittring, 2007, and McGuire et
// al., "The Alchemy Screen-Space Ambient Obscurance Algorithm", 2011).
//
// Every pixel of a pass looks at the same offsets, so neighbours are read as whole vectors, and the passes of a
// picture together cover a disc densely enough to need no noise and no blur. The disc is a fixed share of the picture,
// which suits a model of any size from any distance.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/camera.h"

namespace durer {

class ContactShading {
 public:
  explicit ContactShading(ThreadPool& pool) : pool_(pool) {}

  /// A factor of at most 1 for each pixel of pass `index` out of `count`. It is exactly 1 on open, flat surfaces.
  View<const float> find(const Plane<float>& depth, const ViewVolume& volume, int index, int count);

 private:
  ThreadPool& pool_;
  /// With a border as wide as the disc.
  Plane<float> distances_;
  Plane<float> shade_;
  std::vector<ivec2> offsets_;
};

}  // namespace durer
