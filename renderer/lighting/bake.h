// Bakes a scene's precomputed radiance transfer (PRT) by ray casting.
#pragma once

#include "renderer/lighting/form_factors.h"
#include "renderer/lighting/transfer.h"

namespace durer {

struct BakeOptions {
  bool shadowed = true;
  /// The number of directions over the whole sphere for each node. With 0, it is chosen from the scene's size.
  int samples = 0;
  /// With 0 bounces, the transfer is shadowed but not interreflected.
  int bounces = 3;
  /// See LatticeJob::reach.
  float reach = kInfinity;

  bool operator==(const BakeOptions&) const = default;
};

/// Returns a sample count at which a bake takes a few seconds.
int default_bake_samples(const Lattice& lattice);

/// Returns the unshadowed transfer, which is each side's cosine lobe and needs no rays.
Transfer unshadowed_transfer(const Surfaces& surfaces, const SitedLattice& nodes, ThreadPool& pool, Progress& progress);

/// Bakes shadowed transfer, or interreflected transfer if there are bounces. The result does not depend on the number
/// of threads.
Transfer bake_transfer(const LatticeJob& job, int samples, int bounces);

}  // namespace durer
