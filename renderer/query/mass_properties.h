// Mass properties: the bounds, surface area and volume of a scene or a part of it, in world coordinates.
#pragma once

#include <optional>

#include "renderer/scene/parts.h"

namespace durer {

struct MassProperties {
  DBox bounds;
  uint64_t triangles = 0;
  double area = 0;
  /// True if every edge has an even number of faces.
  bool is_closed = false;
  /// The volume is set only if the surface is closed and consistently wound. Overlapping pieces count twice.
  std::optional<double> volume;
};

MassProperties compute_mass_properties(const Scene& scene, const std::optional<PartId>& part, const Progress& progress);

}  // namespace durer
