// Picks cells of an equirectangular picture, and directions within them.
#pragma once

#include <functional>
#include <vector>

#include "renderer/core/sampling.h"

namespace durer {

/// `across` runs from 0 to 1 over the picture, and `height` is the direction's Y.
inline vec3 direction_in_map(float across, float height) {
  const vec3 about_z = direction_at(height, across);
  return {-about_z.y, height, about_z.x};
}

inline double height_of_edge(int row, int rows) { return std::cos(kPi * row / rows); }

class CellPicker {
 public:
  struct Pick {
    ivec2 cell;
    vec3 direction;
  };

  CellPicker() = default;
  /// Cells of no weight are left out, so that a lone sun is found in a few steps.
  CellPicker(ivec2 size, const std::function<float(int, int)>& weight_of);

  /// Of weight times solid angle.
  [[nodiscard]] double total() const { return row_weights_.total(); }
  /// With a density of its weight over the total, which must be above 0.
  [[nodiscard]] Pick pick(vec2 u) const;

 private:
  struct Row {
    int y = 0;
    float top = 0;
    float bottom = 0;
    Distribution weights;
    std::vector<int> columns;
  };

  float width_ = 1;
  Distribution row_weights_;
  std::vector<Row> rows_;
};

}  // namespace durer
