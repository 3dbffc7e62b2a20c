#pragma once

#include "renderer/core/math.h"

namespace durer {

/// Positions are stored as floats, relative to the centre of their bounds and scaled to about ±1, so that neither map
/// coordinates nor extreme units cost precision. These are called stored coordinates.
struct Normalisation {
  dvec3 centre{0};
  double scale = 1;  ///< The scale is a power of two, so that scaling is exact.

  Normalisation() = default;
  explicit Normalisation(const DBox& bounds);
  /// Returns a normalisation that stores float positions without any rounding.
  static Normalisation lossless(const DBox& bounds);

  [[nodiscard]] vec3 to_stored(const dvec3& point) const { return (point - centre) / scale; }
  [[nodiscard]] dvec3 restored(const vec3& stored) const { return dvec3(stored) * scale + centre; }
  /// Returns the transform from stored coordinates back to the original coordinates.
  [[nodiscard]] dmat4 restoring_matrix() const;
};

}  // namespace durer
