#include "renderer/raster/detail_cut.h"

#include <algorithm>

namespace durer {

// Moving a point by e moves x / w by at most e |row x - (x / w) row w| / w, which is largest in the picture's corners.
ErrorProjection::ErrorProjection(const mat4& to_raster, ivec2 picture_size, float tolerance) {
  const mat4 rows = glm::transpose(to_raster);
  w_row_ = rows[3];
  const float sideways = std::max(glm::length(vec3(rows[0])), glm::length(vec3(rows[1]))) / kSubpixels;
  tolerances_per_error_ =
      std::hypot(sideways, glm::length(vec2(picture_size)) / 2 * glm::length(vec3(w_row_))) / tolerance;
}

void find_fine_groups(const DetailLevels& levels, const ErrorProjection& projection, const GeometryFilter& filter,
                      std::span<uint8_t> fine) {
  const auto is_partly_hidden = [&](const DetailGroup& group) {
    const std::span<const uint32_t> nodes = levels.nodes_of(group);
    return std::any_of(nodes.begin(), nodes.end(),
                       [&](uint32_t node) { return filter.hides_node(node) != filter.hides_node(nodes.front()); });
  };
  for (size_t i = 0; i < levels.groups.size(); ++i) {
    const DetailGroup& group = levels.groups[i];
    fine[i] = projection.is_fine(group.error, group.box) && (filter.hidden_nodes == nullptr || !is_partly_hidden(group))
                  ? 1
                  : 0;
  }
  fine[DetailLink::kAlwaysFine] = 1;
  fine[DetailLink::kNeverFine] = 0;
}

}  // namespace durer
