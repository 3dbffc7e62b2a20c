// Sums over all the discs that each side of each leaf can see, for a vector of neighbouring leaves at a time.
#pragma once

#include "renderer/lighting/disc_tree.h"

namespace durer {

/// How open one side of a disc is toward a direction d: share + slope . d.
struct Openness {
  float share = 1;
  vec3 slope{0};
};

/// What one side of a disc gives off, as the first four harmonics of each channel, and last how much that counts.
using DiscLight = std::array<float, 13>;

/// Values for the sides of discs lie at twice the disc's index plus the side.
struct DiscGather {
  const DiscTree& tree;
  /// Discs fade out toward this distance.
  float reach;
  ThreadPool& pool;
  Progress& progress;

  /// The share of each leaf side's sky that discs cover in w, and the directions to them, so weighted, in xyz. Each
  /// disc counts by the openness of its far side: of all the surfaces in one direction, only the last has any. With no
  /// `openness`, each counts in full.
  [[nodiscard]] Buffer<vec4> shadows(std::span<const Openness> openness) const;
  /// The light of each disc's near side, times its form factor. Sides for which `is_wanted` fails may be left at 0.
  [[nodiscard]] Buffer<DiscLight> light(std::span<const DiscLight> given_off, std::span<const uint8_t> is_wanted) const;
};

}  // namespace durer
