#pragma once

#include "renderer/core/math.h"

namespace durer {

/// Positions are stored as floats about the centre of their box and scaled to about ±1, so that neither map
/// coordinates nor extreme units cost precision.
struct Normalisation {
  dvec3 centre{0};
  double scale = 1;  ///< a power of two, so scaling loses nothing

  Normalisation() = default;
  explicit Normalisation(const DBox& bounds);
  /// For positions that are floats already: each is stored with no rounding.
  static Normalisation lossless(const DBox& bounds);

  [[nodiscard]] vec3 to_stored(const dvec3& point) const { return (point - centre) / scale; }
  [[nodiscard]] dvec3 restored(const vec3& stored) const { return dvec3(stored) * scale + centre; }
  /// From stored coordinates back to the original ones.
  [[nodiscard]] dmat4 restoring_matrix() const;
};

}  // namespace durer
