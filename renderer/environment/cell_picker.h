// Importance sampling of an equirectangular image: picks a cell, and a direction within it.
#pragma once

#include <functional>
#include <vector>

#include "renderer/core/sampling.h"

namespace durer {

/// Converts map coordinates to a direction. `across` runs from 0 to 1 over the image, and `height` is the direction's
/// Y.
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
  /// Cells of zero weight are omitted, so that a lone sun is found in a few steps.
  CellPicker(ivec2 size, const std::function<float(int, int)>& weight_of);

  /// Returns the sum of weight times solid angle over all cells.
  [[nodiscard]] double total() const { return row_weights_.total(); }
  /// Samples a direction with a density of its cell's weight divided by the total, which must be above 0.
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
