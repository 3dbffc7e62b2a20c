// Chooses a cut through a mesh's detail levels.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Tells whether an error in one copy of a mesh would show.
class ErrorProjection {
 public:
  /// `tolerance` is in pixels.
  ErrorProjection(const mat4& to_raster, ivec2 picture_size, float tolerance);

  /// Whether `error`, anywhere in the box, is within the tolerance. If so, it also is for any smaller error and box.
  [[nodiscard]] bool is_fine(float error, const Box& box) const {
    // Rounding keeps the order of these terms, so a box that holds another is never judged further away.
    const vec3 nearest = glm::min(box.low * vec3(w_row_), box.high * vec3(w_row_));
    return error * tolerances_per_error_ <= nearest.x + nearest.y + nearest.z + w_row_.w;
  }

 private:
  vec4 w_row_;
  float tolerances_per_error_;
};

/// Sets fine[i] to whether the result of group i may be drawn. One that mixes hidden and shown nodes may not.
void find_fine_groups(const DetailLevels& levels, const ErrorProjection& projection, const GeometryFilter& filter,
                      std::span<uint8_t> fine);

}  // namespace durer
