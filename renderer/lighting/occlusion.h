// Ambient occlusion and indirect light by surface elements, with no rays (Bunnell, "Dynamic Ambient Occlusion and
// Indirect Lighting", 2005).
#pragma once

#include "renderer/lighting/transfer.h"

namespace durer {

inline constexpr int kMaxOcclusionBounces = 2;

struct OcclusionOptions {
  int bounces = 1;
  /// The first pass counts every surface in full. Each later pass weights surfaces by the previous result, which
  /// removes double shadowing.
  int passes = 2;
  /// Surfaces further apart than about this do not shadow each other.
  float reach = kInfinity;
};

/// Returns a transfer that holds each side's accessibility times the cosine lobe about its bent normal, plus the
/// bounces.
Transfer occlusion_transfer(const Surfaces& surfaces, const SitedLattice& nodes, const OcclusionOptions& options,
                            ThreadPool& pool, Progress& progress);

}  // namespace durer
