// A plain scalar rasteriser in double precision. It shares no code with the pipeline: it has no clusters, tiles,
// fixed point or clipper, and tests every pixel against every triangle.
#pragma once

#include "tests/support/scenes.h"

namespace durer::test {

struct OracleSample {
  const TestTriangle* triangle = nullptr;
  dvec3 weights{0};
  double depth = 0;
  bool front = true;
  /// True if the pixel is so near an edge, a clip plane or another surface that rounding may decide either way.
  bool doubtful = false;

  template <class T>
  [[nodiscard]] T mix(T TestCorner::*member) const {
    using Scalar = typename T::value_type;
    const auto& [a, b, c] = triangle->corners;
    return a.*member * Scalar(weights[0]) + b.*member * Scalar(weights[1]) + c.*member * Scalar(weights[2]);
  }
};

struct OracleView {
  dmat4 to_clip;
  ivec2 size;
  bool cull_back_faces = false;
  /// This is in pixels.
  double doubt = 0.03;
};

/// The pixels are stored row by row from the top.
std::vector<OracleSample> oracle_rasterise(const std::vector<TestTriangle>& triangles, const OracleView& view);

}  // namespace durer::test
