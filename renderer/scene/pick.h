// Finds what lies under the cursor. One ray at a time, with no preparation.
#pragma once

#include <optional>

#include "renderer/scene/camera.h"
#include "renderer/scene/cutaway.h"

namespace durer {

struct Picked {
  dvec3 point{0};
  uint32_t model = 0;
  uint32_t node = 0;
  uint32_t material = 0;  ///< kNoIndex on a cap
  bool is_in_cloud = false;
  /// Of the triangle that a ray met, where it is narrowest.
  double breadth = 0;
  bool is_from_behind = false;
};

/// Where `ray` first meets a triangle that shows.
std::optional<Picked> pick(const ShownMeshes& scene, const Ray& ray, Culling culling = Culling::None);
std::optional<dvec3> pick_point(const ShownMeshes& scene, const Ray& ray, Culling culling = Culling::None);

/// Of the vertices within `reach` pixels of a place in the picture, the nearest to it that no face hides.
std::optional<Picked> pick_vertex(const ShownMeshes& scene, const Camera& camera, const dvec2& pixel,
                                  const dvec2& picture_size, double reach, Culling culling = Culling::None);

}  // namespace durer
