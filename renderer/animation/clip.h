// Keyframes for the nodes of an asset, as glTF has them.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "renderer/core/math.h"

namespace durer {

struct Trs {
  dvec3 translation{0};
  /// A quaternion of any length, with its real part last.
  dvec4 rotation{0, 0, 0, 1};
  dvec3 scale{1};

  /// Decomposes a matrix that has no shear.
  static Trs of_matrix(const dmat4& matrix);
  [[nodiscard]] dmat4 matrix() const;
};

struct Track {
  enum class Path : uint8_t { Translation, Rotation, Scale, Weights };
  enum class Interpolation : uint8_t { Step, Linear, Cubic };

  uint32_t node = 0;
  Path path = Path::Translation;
  Interpolation interpolation = Interpolation::Linear;
  /// The key times. There is at least one, and they never decrease.
  std::shared_ptr<const std::vector<double>> times;
  /// The value of each key. A cubic key has its in-tangent, its value and its out-tangent.
  std::shared_ptr<const std::vector<double>> values;

  /// Returns the number of components in a value.
  [[nodiscard]] size_t width() const {
    return values->size() / times->size() / (interpolation == Interpolation::Cubic ? 3 : 1);
  }
  /// Evaluates the track. The value is constant before the first key and after the last.
  void sample(double seconds, std::span<double> value) const;
};

struct Clip {
  std::string name;
  /// The duration, from time 0 to the last key.
  double seconds = 0;
  std::vector<Track> tracks;
  /// The asset's bounds, sampled throughout the clip. They are empty if the file has too many clips and nodes to
  /// compute them.
  DBox bounds;
};

}  // namespace durer
