// Finds the splat that a ray sees.
#pragma once

#include <optional>
#include "renderer/geometry/geometry_filter.h"
#include "renderer/geometry/splat_cloud.h"

namespace durer {

struct SplatHit {
  double distance = 0;
  uint32_t splat = 0;
  double alpha = 0;
};

/// Returns the splat at which half of what the ray sees lies in front, or nothing if the ray sees almost nothing.
std::optional<SplatHit> intersect_splats(const SplatCloud& cloud, const GeometryFilter& filter, const Ray& ray,
                                         double max_distance);

}  // namespace durer
