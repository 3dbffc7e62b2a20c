// An environment prefiltered with GGX for a range of roughnesses (Karis, "Real Shading in Unreal Engine 4", 2013),
// stored as octahedral maps (Engelhardt and Dachsbacher, 2008).
//
// There are enough levels that the nearest one suffices in a moving frame, and a texel is three bytes of colour and a
// shared exponent. A reflection therefore costs one 8-bit bilinear sample, like a texture. At a roughness of 1 the GGX
// lobe is the cosine lobe, so the last level is also the irradiance map, divided by pi.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class EnvironmentMap;

class PrefilteredMap {
 public:
  static constexpr int kLevels = 33;

  /// A texel's scale is 2 to the power of kMinStop + kStops * alpha, for alpha from 0 to 1.
  static constexpr float kMinStop = -14;
  static constexpr float kStops = 255 / 8.0F;
  static constexpr int kSideBits = 10;

  PrefilteredMap(const EnvironmentMap& source, ThreadPool& pool);

  /// Returns the radiance, interpolated between the two nearest levels.
  [[nodiscard]] vec3 radiance(const vec3& direction, float roughness) const;

  /// Each level is a square with a border of one texel, which continues it across its edges.
  [[nodiscard]] const Rgba* texels() const { return texels_.data(); }
  /// Returns an entry for each level: its first texel, shifted left by kSideBits, plus its side without the border.
  [[nodiscard]] const int32_t* levels() const { return levels_.data(); }

 private:
  Buffer<Rgba> texels_;
  std::array<int32_t, kLevels> levels_{};
};

}  // namespace durer
