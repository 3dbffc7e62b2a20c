#include "renderer/geometry/exact_bounds.h"

namespace durer {

void grow_to_hold(DBox& box, const Geometry& geometry, const dmat4& transform, const PrimitiveTest& is_wanted) {
  // This margin covers the rounding of stored positions, whose magnitude is at most about 1.
  constexpr double kMargin = 1e-6;
  const dmat4 from_stored = transform * geometry.normalisation.restoring_matrix();
  const dmat3 spread(glm::abs(dvec3(from_stored[0])), glm::abs(dvec3(from_stored[1])), glm::abs(dvec3(from_stored[2])));
  const auto may_grow_it = [&](const Box& stored) {
    const dvec3 centre = transform_point(from_stored, stored.centre());
    const dvec3 reach = spread * (dvec3(stored.size()) / 2.0 + kMargin);
    return !glm::all(glm::greaterThan(centre - reach, box.low)) || !glm::all(glm::lessThan(centre + reach, box.high));
  };
  if (may_grow_it(geometry.bounds)) geometry.kind().add_vertices_to(box, geometry, transform, may_grow_it, is_wanted);
}

}  // namespace durer
