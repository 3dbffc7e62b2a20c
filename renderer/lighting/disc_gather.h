// Sums over all the discs that each side of each leaf can see, for a vector of neighbouring leaves at a time.
#pragma once

#include "renderer/lighting/disc_tree.h"

namespace durer {

/// The visibility of one side of a disc toward a direction d, modelled as fraction + slope . d.
struct Openness {
  float fraction = 1;
  vec3 slope{0};
};

/// The light that leaves one side of a disc: the first four harmonics of each channel, followed by a weight.
using DiscLight = std::array<float, 13>;

/// Values for the sides of discs lie at twice the disc's index plus the side.
struct DiscGather {
  const DiscTree& tree;
  /// Discs fade out toward this distance.
  float reach;
  ThreadPool& pool;
  Progress& progress;

  /// Returns, for each leaf side, the occluded fraction of its hemisphere in w, and the weighted sum of the directions
  /// to the occluders in xyz. Each disc is weighted by the openness of its far side, so that only the last surface in a
  /// direction counts. If `openness` is empty, every disc counts in full.
  [[nodiscard]] Buffer<vec4> shadows(std::span<const Openness> openness) const;
  /// Sums the light of each disc's near side times its form factor. Sides for which `is_wanted` is 0 may be left at 0.
  [[nodiscard]] Buffer<DiscLight> light(std::span<const DiscLight> given_off, std::span<const uint8_t> is_wanted) const;
};

}  // namespace durer
