// Darkens creases and places where surfaces meet, from the depth buffer alone (after Mittring, 2007, and McGuire et
// al., "The Alchemy Screen-Space Ambient Obscurance Algorithm", 2011).
//
// Every pixel looks at the same offsets, so neighbours are read as whole vectors, and they cover a disc densely enough
// to need no noise and no blur. The disc is a fixed share of the picture, which suits a model of any size from any
// distance. It is worked out on a coarser grid, and enlarged within surfaces but not across their edges. At
// rest, pixels between cells that disagree are worked out for themselves.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/camera.h"

namespace durer {

/// The distances of a picture at one resolution, and the disc at that resolution.
struct ContactGrid {
  /// No offset is nearer than `nearest` cells.
  void set_up(ivec2 size, const ViewVolume& volume, int pairs, double nearest);

  /// With a border as wide as the disc, and the part within it.
  Plane<float> bordered;
  View<float> distances;
  std::vector<ivec2> offsets;
  float radius = 0;
  /// A cell's width, times its distance in a perspective view.
  float pitch = 0;
  bool orthographic = false;
};

class ContactShading {
 public:
  explicit ContactShading(ThreadPool& pool) : pool_(pool) {}

  /// `is_quick` takes a coarser grid and fewer offsets. The depths must last until they have been applied.
  void find(const Plane<float>& depth, const ViewVolume& volume, bool is_quick);

  /// A factor of at most 1 for each pixel. It is exactly 1 on open, flat surfaces.
  View<const float> factors();
  /// The same, applied to finished pixels.
  void darken(Image& picture);

 private:
  ThreadPool& pool_;
  const Plane<float>* depth_ = nullptr;
  /// Pixels to a side of one cell of the grid.
  int step_ = 1;
  ContactGrid coarse_;
  ContactGrid fine_;
  bool has_fine_ = false;
  /// On the coarse grid, with a border of one cell.
  Plane<float> depths_;
  Plane<float> shade_;
  Plane<float> factors_;
  Plane<float> softened_;
};

}  // namespace durer
