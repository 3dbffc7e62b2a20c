// Boolean difference of closed meshes, by clipping with BSP trees (Thibault and Naylor, 1987).
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "renderer/mesh/mesh.h"

namespace durer {

struct Facet {
  std::array<dvec3, 3> corners;
  /// kNoIndex means that the facet takes the material of whatever contains it.
  uint32_t material = kNoIndex;
};
using Facets = std::vector<Facet>;

DBox bounds_of(const Facets& facets);
/// Transforms the facets, and keeps their outer sides outward if the matrix mirrors.
Facets transformed(Facets facets, const dmat4& matrix);
/// Reverses a closed mesh if it is inside out.
void orient_outward(Facets& solid);

/// Removes the cutters from the solid. spend(steps) is told of the work as it is done, and may throw.
Facets difference_of(Facets solid, std::span<const Facets> cutters, const std::function<void(uint64_t)>& spend);

}  // namespace durer
