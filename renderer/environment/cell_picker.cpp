#include "renderer/environment/cell_picker.h"

#include <utility>

namespace durer {

CellPicker::CellPicker(ivec2 size, const std::function<float(int, int)>& weight_of)
    : width_(static_cast<float>(size.x)) {
  for (int y = 0; y < size.y; ++y) {
    const double top = height_of_edge(y, size.y);
    const double bottom = height_of_edge(y + 1, size.y);
    Row row{y, static_cast<float>(top), static_cast<float>(bottom), {}, {}};
    for (int x = 0; x < size.x; ++x) {
      const float weight = weight_of(x, y);
      if (!(weight > 0)) continue;
      row.weights.add(weight);
      row.columns.push_back(x);
    }
    if (row.columns.empty()) continue;
    row_weights_.add(row.weights.total() * 2 * kPi * (top - bottom) / size.x);
    rows_.push_back(std::move(row));
  }
}

CellPicker::Pick CellPicker::pick(vec2 u) const {
  const Row& row = rows_[row_weights_.pick(u.y)];
  const int x = row.columns[row.weights.pick(u.x)];
  return {{x, row.y}, direction_in_map((static_cast<float>(x) + u.x) / width_, glm::mix(row.top, row.bottom, u.y))};
}

}  // namespace durer
