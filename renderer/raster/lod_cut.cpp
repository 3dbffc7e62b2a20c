#include "renderer/raster/lod_cut.h"

namespace durer {

CutWalk::CutWalk(const Frame& frame, const DrawCall& call, const mat4& to_raster, float pixels_per_error, CutList& list)
    : list_(list), w_row_(glm::transpose(to_raster)[3]), tolerances_per_error_(pixels_per_error / call.tolerance) {
  for (const vec4& plane : frustum_planes(frame, to_raster)) {
    if (min_over(call.geometry->bounds, plane) < 0) planes_[plane_count_++] = plane;
  }
}

float pixels_per_unit(const mat4& to_raster) {
  const mat4 rows = glm::transpose(to_raster);
  return std::max(glm::length(vec3(rows[0])), glm::length(vec3(rows[1]))) / kSubpixels;
}

uint8_t choose_step(std::span<const CutList> lists, ivec2 image_size, float tolerance) {
  // At this many triangles for each pixel, two cores draw 1920 by 1080 at 60 Hz. The minimum budget takes a few
  // milliseconds.
  constexpr double kTrianglesPerPixel = 0.45;
  constexpr double kMinBudget = 250'000;
  const double budget =
      std::max(kTrianglesPerPixel * image_size.x * image_size.y, kMinBudget) / (tolerance * tolerance);
  int64_t cost = 0;
  for (uint8_t step = 0; step + 1 < kToleranceSteps; ++step) {
    for (const CutList& list : lists) cost += list.cost_changes[step];
    if (static_cast<double>(cost) <= budget) return step;
  }
  return kToleranceSteps - 1;
}

}  // namespace durer
