// How each side of a lattice answers to distant light, as harmonics (Sloan, Kautz and Snyder, "Precomputed Radiance
// Transfer", 2002). Its light is then one dot product with all the lamps and the sky together.
#pragma once

#include "renderer/environment/harmonics.h"
#include "renderer/lighting/lattice_light.h"

namespace durer {

struct Transfer {
  /// No coefficient reaches 1, which is stored as this.
  static constexpr float kUnit = 32767;
  /// By coefficient, then by side, so that a vector of sides is lit at once.
  using Block = std::array<std::array<int16_t, Lattice::kNodesPerBlock>, kHarmonics>;

  std::shared_ptr<const Lattice> lattice;
  /// Red, green and blue; or one for all, where no colour bleeds.
  std::vector<Buffer<Block>> channels;
  /// For each block, whether any of it is not zero. The inside of a closed model is skipped by this.
  std::vector<uint8_t> is_lit;
  /// For each side, the light from glowing surfaces; empty if there are none.
  Buffer<vec3> glow;

  /// Takes a value for each side.
  void add_channel(std::span<const Harmonics> sides, ThreadPool& pool);
  [[nodiscard]] Harmonics at(uint32_t side, size_t channel) const;
};

/// Reuses the memory of `result`.
void relight(const Transfer& transfer, const ColourHarmonics& light, LatticeLight& result, ThreadPool& pool);

}  // namespace durer
