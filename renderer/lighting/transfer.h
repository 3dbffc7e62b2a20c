// The transfer vectors of a lattice, which give each side's response to distant light in spherical harmonics (Sloan,
// Kautz and Snyder, "Precomputed Radiance Transfer", 2002). Lighting a side is one dot product with the sum of all
// lights and the sky.
#pragma once

#include "renderer/environment/harmonics.h"
#include "renderer/lighting/lattice_light.h"

namespace durer {

struct Transfer {
  /// The fixed-point value of 1. No coefficient reaches it.
  static constexpr float kUnit = 32767;
  /// A block is indexed by coefficient and then by side, so that a vector of sides is lit at once.
  using Block = std::array<std::array<int16_t, Lattice::kNodesPerBlock>, kHarmonics>;

  std::shared_ptr<const Lattice> lattice;
  /// There are three channels, or one if there is no colour bleeding.
  std::vector<Buffer<Block>> channels;
  /// For each block, whether any coefficient is not zero. This lets relighting skip the inside of a closed model.
  std::vector<uint8_t> is_lit;
  /// The light that each side receives from emissive surfaces. It is empty if there are none.
  Buffer<vec3> emission;

  /// Appends a channel, given one value for each side.
  void add_channel(std::span<const Harmonics> sides, ThreadPool& pool);
  [[nodiscard]] Harmonics at(uint32_t side, size_t channel) const;
};

/// Lights every side, reusing the memory of `result`.
void relight(const Transfer& transfer, const ColourHarmonics& light, LatticeLight& result, ThreadPool& pool);

}  // namespace durer
