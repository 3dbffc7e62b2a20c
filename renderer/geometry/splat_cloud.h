// Gaussian splats in the form in which they are drawn. The centres are a PointTree, whose inner nodes hold merged
// Gaussians. It is immutable once built, and consists of flat arrays without pointers.
#pragma once

#include <array>
#include <cstdint>
#include <vector>
#include "renderer/core/buffer.h"
#include "renderer/core/math.h"
#include "renderer/geometry/point_tree.h"

namespace durer {

inline constexpr int kMaxSplatDegree = 3;
/// Returns the number of spherical harmonic values above the constant term, counting each colour channel.
constexpr size_t harmonic_values(int degree) { return 3 * static_cast<size_t>((degree + 1) * (degree + 1) - 1); }
inline constexpr size_t kMaxHarmonicValues = harmonic_values(kMaxSplatDegree);

/// The 16-bit words of a splat. Two of them are bfloat16, which is the upper half of a float.
enum SplatWord : uint8_t {
  /// The six entries of the covariance's lower Cholesky factor, row by row, as multiples of kShapeStep.
  kShape = 0,
  /// A bfloat16.
  kShapeStep = 6,
  /// The sRGB colour that does not depend on the view, in units of 1 / kSplatColourOne.
  kBaseColour = 7,
  /// A bfloat16, of which the harmonics are multiples.
  kHarmonicStep = 10,
  kSplatWords = 11,
};
using SplatWords = std::array<int16_t, kSplatWords>;
inline constexpr float kSplatColourOne = 4096;

inline float from_bfloat(int16_t word) { return glm::uintBitsToFloat(uint32_t{static_cast<uint16_t>(word)} << 16); }
/// Returns the lower triangular L for which the covariance is L times its transpose.
inline mat3 shape_of(const SplatWords& words) {
  return mat3(words[0], words[1], words[3], 0, words[2], words[4], 0, 0, words[5]) * from_bfloat(words[kShapeStep]);
}

struct SplatNode {
  /// No splat in or below the node shows further than this from its centre.
  float reach = 0;
  /// The typical width of the groups that were merged into the node's splats. It is 0 for a leaf, and never less than
  /// that of a child.
  float error = 0;
};

struct SplatCloud {
  /// A point's word holds its clamped base colour and its opacity.
  PointTree centres;
  /// This is parallel to centres.nodes.
  std::vector<SplatNode> nodes;
  /// For each node, these two have an array of kNodePoints for each word and for each harmonic value.
  Buffer<int16_t> words;
  Buffer<int8_t> harmonics;
  int degree = 0;
  /// True if training assumed that the screen-space filter keeps each splat's total opacity (Yu et al., 2024).
  bool is_antialiased = false;
  /// The bounds of the dense part, without the surroundings and floaters.
  Box subject;

  /// Returns the position of a splat's first value in an array that has `values` for each splat. The others follow at
  /// intervals of kNodePoints.
  static size_t place_of(size_t splat, size_t values) {
    return splat / kNodePoints * kNodePoints * values + splat % kNodePoints;
  }

  [[nodiscard]] SplatWords words_of(size_t splat) const {
    SplatWords own{};
    for (size_t i = 0; i < own.size(); ++i) own[i] = words[place_of(splat, kSplatWords) + i * kNodePoints];
    return own;
  }
  [[nodiscard]] float opacity_of(size_t splat) const {
    return static_cast<float>(channel_of(centres.points[splat].word, 3)) / 255;
  }
};

/// Returns the splats of a geometry, or null for another kind. Only code that is specific to splats calls this.
inline const SplatCloud* splats_of(const Geometry& geometry) {
  const auto* cloud = std::get_if<std::shared_ptr<const SplatCloud>>(&geometry.kind_data);
  return cloud != nullptr ? cloud->get() : nullptr;
}

}  // namespace durer
