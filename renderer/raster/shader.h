// The programmable stage. A shader is called for a batch of pixels that share one surface, on many threads at once.
#pragma once

#include <array>

#include "renderer/scene/clusters.h"
#include "renderer/scene/material.h"

namespace durer {

struct Surface {
  const Material* material = nullptr;
  const Part* part = nullptr;
};

/// What a shader wants interpolated for a surface. What it does not ask for costs nothing.
struct ShaderNeeds {
  bool position_and_normal = false;
  bool uv = false;
  bool colour = false;
  bool tangents = false;
  /// The shader sets alpha: 0 discards a pixel, and values below 1 blend it with what lies behind.
  bool see_through = false;
};

/// An array for each quantity. Only the first `count` pixels are in use; some of those may be padding that repeats
/// a neighbour's triangle, and their results are dropped.
struct alignas(64) FragmentBatch {
  static constexpr int kCapacity = 256;
  using Values = std::array<float, kCapacity>;

  // Inputs, in shading space.
  std::array<Values, 3> position;
  /// Of any length, and reversed on a back face.
  std::array<Values, 3> normal;
  std::array<Values, 2> uv;
  /// How uv changes from one pixel to the next.
  std::array<Values, 2> uv_per_x;
  std::array<Values, 2> uv_per_y;
  /// Linear.
  std::array<Values, 3> colour;
  /// The directions, of any length, in which u and v grow.
  std::array<Values, 3> tangent;
  std::array<Values, 3> bitangent;

  // Outputs.
  std::array<Values, 3> radiance;
  Values alpha;

  /// A multiple of the vector width.
  int count = 0;
  /// Set while testing which pixels are discarded; `radiance` is then not read.
  bool alpha_only = false;
};

class Shader {
 public:
  virtual ~Shader() = default;

  [[nodiscard]] virtual ShaderNeeds needs(const Surface& surface) const = 0;
  virtual void shade(const Surface& surface, FragmentBatch& batch) const = 0;
};

}  // namespace durer
