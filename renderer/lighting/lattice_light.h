// The light on each side of each node, as the radiance of a white diffuse surface. A frame needs nothing else.
#pragma once

#include "renderer/lighting/lattice.h"
#include "renderer/raster/shader.h"

namespace durer {

struct LatticeLight {
  /// Red, green and blue take the low 10, the next 11 and the next 10 bits.
  static constexpr vec3 kSteps{1023, 2047, 1023};

  std::shared_ptr<const Lattice> lattice;
  /// The square root of the light divided by `max_value`. The square root spends the bits where the eye is most
  /// sensitive.
  Buffer<uint32_t> packed;
  float max_value = 1;

  /// Interpolates the light at batch.triangle and batch.corner_weight, and writes it times `tint` to batch.radiance.
  /// Unless `is_exact` is set, up to four neighbouring pixels in one triangle may share a value.
  void look_up(FragmentBatch& batch, const vec3& tint, bool is_exact) const;
};

LatticeLight pack_light(std::shared_ptr<const Lattice> lattice, std::span<const vec3> light);

}  // namespace durer
