// An environment blurred by GGX for each of many roughnesses (Karis, "Real Shading in Unreal Engine 4", 2013), on
// octahedral maps (Engelhardt and Dachsbacher, 2008).
//
// There are enough levels for the nearest to serve, and a texel is three bytes of colour and a logarithm of their
// scale. So a pixel's reflection costs one bilinear sample of bytes, as a texture does.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class EnvironmentMap;

class PrefilteredMap {
 public:
  static constexpr int kLevels = 33;
  /// Levels are rounded toward the blurrier, since a pixel of a curved surface holds a spread of normals too.
  static constexpr float kLevelBias = 0.35F;
  /// A texel's scale is 2 to the power of kLeastStop + kStops * alpha, for alpha from 0 to 1.
  static constexpr float kLeastStop = -14;
  static constexpr float kStops = 255 / 8.0F;
  static constexpr int kSideBits = 10;

  PrefilteredMap(const EnvironmentMap& source, ThreadPool& pool);

  [[nodiscard]] vec3 radiance(const vec3& direction, float roughness) const;

  /// Each level is a square with a border of one texel, which continues it across its edges.
  [[nodiscard]] const Rgba* texels() const { return texels_.data(); }
  /// For each level, where it starts, above kSideBits of its side without the border.
  [[nodiscard]] const int32_t* levels() const { return levels_.data(); }

 private:
  Buffer<Rgba> texels_;
  std::array<int32_t, kLevels> levels_{};
};

}  // namespace durer
