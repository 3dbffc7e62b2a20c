// Finds a scene's radiance transfer by rays.
#pragma once

#include "renderer/lighting/links.h"
#include "renderer/lighting/transfer.h"

namespace durer {

struct BakeOptions {
  bool shadowed = true;
  /// Directions over the whole sphere, for each node. 0 suits the scene's size.
  int samples = 0;
  /// With 0, transfer is only shadowed.
  int bounces = 3;
  /// See LatticeJob::reach.
  float reach = kEndless;

  bool operator==(const BakeOptions&) const = default;
};

/// As many as take some seconds.
int default_bake_samples(const Lattice& lattice);

/// Each side's cosine lobe alone, which needs no rays.
Transfer unshadowed_transfer(const Surfaces& surfaces, const SitedLattice& nodes, ThreadPool& pool, Progress& progress);

/// Shadowed, or with bounces interreflected. The result does not depend on the threads.
Transfer bake_transfer(const LatticeJob& job, int samples, int bounces);

}  // namespace durer
