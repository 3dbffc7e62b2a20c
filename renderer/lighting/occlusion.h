// Ambient occlusion and indirect light by surface elements, with no rays (Bunnell, "Dynamic Ambient Occlusion and
// Indirect Lighting", 2005).
#pragma once

#include "renderer/lighting/transfer.h"

namespace durer {

inline constexpr int kMostOcclusionBounces = 2;

struct OcclusionOptions {
  int bounces = 1;
  /// The first counts every surface; each further one weighs them by the last, which removes double shadowing.
  int passes = 2;
  /// Surfaces further apart than about this do not shadow each other.
  float reach = kEndless;
};

/// Each side's accessibility times the cosine lobe about its bent normal, and the bounces.
Transfer occlusion_transfer(const Surfaces& surfaces, const SitedLattice& nodes, const OcclusionOptions& options,
                            ThreadPool& pool, Progress& progress);

}  // namespace durer
