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

  /// Of a matrix with no shear.
  static Trs of_matrix(const dmat4& matrix);
  [[nodiscard]] dmat4 matrix() const;
};

struct Track {
  enum class Path : uint8_t { Translation, Rotation, Scale, Weights };
  enum class Interpolation : uint8_t { Step, Linear, Cubic };

  uint32_t node = 0;
  Path path = Path::Translation;
  Interpolation interpolation = Interpolation::Linear;
  /// At least one, never falling.
  std::shared_ptr<const std::vector<double>> times;
  /// For each key its value or, if cubic, its slope on arriving, its value, and its slope on leaving.
  std::shared_ptr<const std::vector<double>> values;

  /// How many numbers a value has.
  [[nodiscard]] size_t width() const {
    return values->size() / times->size() / (interpolation == Interpolation::Cubic ? 3 : 1);
  }
  /// Before the first key and after the last, it holds still.
  void sample(double seconds, std::span<double> value) const;
};

struct Clip {
  std::string name;
  /// It runs from 0 to its last key.
  double seconds = 0;
  std::vector<Track> tracks;
  /// Of the asset, at moments throughout. Empty in a file of too many clips and nodes to find them.
  DBox bounds;
};

}  // namespace durer
