// Screen-space ambient occlusion (SSAO), after Mittring, 2007, and McGuire et al., "The Alchemy Screen-Space Ambient
// Obscurance Algorithm", 2011.
//
// Every pixel samples the same offsets, so neighbours are loaded as whole vectors. The offsets cover a disc densely
// enough to need no noise and no blur. The disc's radius is a fixed fraction of the image, which suits a model of any
// size at any distance. Occlusion is computed on a coarser grid and upsampled with depth-aware weights. In a still
// image, pixels between cells that disagree are computed at full resolution.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/camera.h"

namespace durer {

/// The linear depths of an image at one resolution, and the sampling kernel for that resolution.
struct SsaoGrid {
  /// Sizes the grid and builds the kernel. No offset is shorter than `nearest` cells.
  void set_up(ivec2 size, const ViewVolume& volume, int pair_count, double nearest);

  /// `bordered` has a border as wide as the kernel, and `distances` is its interior.
  Plane<float> bordered;
  View<float> distances;
  std::vector<ivec2> offsets;
  /// One of each opposite pair of offsets, in the form that the quick kernel uses.
  struct Pair {
    std::ptrdiff_t cells;
    vec2 offset;
    float squared_length;
  };
  std::vector<Pair> pairs;
  float radius = 0;
  /// The width of a cell. In a perspective view it must be multiplied by the distance.
  float pitch = 0;
  bool orthographic = false;
};

class Ssao {
 public:
  explicit Ssao(ThreadPool& pool) : pool_(pool) {}

  /// Computes the occlusion. `is_quick` selects a coarser grid and fewer samples. `depth` must stay valid until the
  /// result has been applied. It is taken to be 0 outside `area`, which starts at a multiple of 16 columns.
  void find(const Plane<float>& depth, const PixelRect& area, const ViewVolume& volume, bool is_quick);

  /// Returns a factor of at most 1 for each pixel. It is exactly 1 on open, flat surfaces.
  View<const float> factors();
  /// Multiplies the pixels of an sRGB image by those factors.
  void darken(Image& image);

 private:
  ThreadPool& pool_;
  const Plane<float>* depth_ = nullptr;
  /// The side of a grid cell, in pixels.
  int step_ = 1;
  PixelRect area_;
  SsaoGrid coarse_;
  SsaoGrid fine_;
  bool has_fine_ = false;
  /// These two are on the coarse grid, with a border of one cell.
  Plane<float> depths_;
  Plane<float> shade_;
  Plane<float> factors_;
  Plane<float> softened_;
};

}  // namespace durer
