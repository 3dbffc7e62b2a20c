// Picking: finds what lies under the cursor. It casts one ray at a time and needs no acceleration structure.
#pragma once

#include <optional>

#include "renderer/scene/camera.h"
#include "renderer/scene/cutaway.h"

namespace durer {

struct Picked {
  dvec3 point{0};
  uint32_t model = 0;
  uint32_t node = 0;
  uint32_t material = 0;  ///< This is kNoIndex on a cap.
  /// This is false for a sample that belongs to no surface, such as a point of a cloud.
  bool is_on_surface = true;
  /// The smallest altitude of the triangle that the ray hit.
  double breadth = 0;
  bool is_from_behind = false;
  /// The primitive, its mesh and that mesh's transform from stored coordinates. The mesh belongs to the scene or its
  /// caps.
  uint32_t primitive = 0;
  const Geometry* geometry = nullptr;
  dmat4 to_world{1};
};

/// Returns the first visible surface that `ray` hits.
std::optional<Picked> pick(const ShownMeshes& scene, const Ray& ray, Culling culling = Culling::None);
std::optional<dvec3> pick_point(const ShownMeshes& scene, const Ray& ray, Culling culling = Culling::None);

/// Returns the nearest unoccluded vertex within `reach` pixels of a point in the image.
std::optional<Picked> pick_vertex(const ShownMeshes& scene, const Camera& camera, const dvec2& pixel,
                                  const dvec2& image_size, double reach, Culling culling = Culling::None);

}  // namespace durer
