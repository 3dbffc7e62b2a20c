#include "renderer/raster/detail_cut.h"

namespace durer {

void find_fine_groups(std::span<const DetailGroup> groups, const mat4& to_raster, ivec2 picture_size, float tolerance,
                      std::span<uint8_t> fine) {
  // Moving a point by e moves x / w by at most e |row x - (x / w) row w| / w, which is largest in the picture's
  // corners.
  const mat4 rows = glm::transpose(to_raster);
  const vec3 w_row(rows[3]);
  const float sideways = std::max(glm::length(vec3(rows[0])), glm::length(vec3(rows[1]))) / kSubpixels;
  const float pixels_per_error = std::hypot(sideways, glm::length(vec2(picture_size)) / 2 * glm::length(w_row));
  for (size_t i = 0; i < groups.size(); ++i) {
    // Rounding keeps the order of these terms, so a box that holds another is never judged further away.
    const vec3 nearest = glm::min(groups[i].box.low * w_row, groups[i].box.high * w_row);
    fine[i] = groups[i].error * pixels_per_error <= tolerance * (nearest.x + nearest.y + nearest.z + rows[3].w) ? 1 : 0;
  }
  fine[DetailLink::kAlwaysFine] = 1;
  fine[DetailLink::kNeverFine] = 0;
}

}  // namespace durer
