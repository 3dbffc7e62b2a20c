// The light on each side of each node, as what a white surface would show. This is all that a frame needs.
#pragma once

#include "renderer/lighting/lattice.h"
#include "renderer/raster/shader.h"

namespace durer {

struct LatticeLight {
  /// Red, green and blue take the low 10, the next 11 and the next 10 bits.
  static constexpr vec3 kSteps{1023, 2047, 1023};

  std::shared_ptr<const Lattice> lattice;
  /// The square roots of the light as a share of `most`, which spends the bits where the eye sees them.
  Buffer<uint32_t> packed;
  float most = 1;

  /// Interpolates it, times `tint`, into batch.radiance, from batch.triangle and batch.corner_weight. Unless
  /// `is_exact`, up to four neighbouring pixels inside one triangle may share a value.
  void look_up(FragmentBatch& batch, const vec3& tint, bool is_exact) const;
};

LatticeLight pack_light(std::shared_ptr<const Lattice> lattice, std::span<const vec3> light);

}  // namespace durer
