#include "renderer/geometry/exact_bounds.h"

#include "renderer/geometry/point_tree.h"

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
  if (!may_grow_it(geometry.bounds)) return;
  if (geometry.cloud)
    geometry.cloud->for_each_point(
        may_grow_it, [&](const CloudPoint& point) { box.add(transform_point(from_stored, point.position)); });
  for (size_t index = 0; index < geometry.clusters.size(); ++index) {
    if (!may_grow_it(geometry.box(index))) continue;
    const Cluster& cluster = geometry.clusters[index];
    const auto add = [&](uint32_t vertex) { box.add(transform_point(transform, geometry.position_of(vertex))); };
    if (!is_wanted) {
      for (uint32_t i = 0; i < cluster.vertex_count; ++i) add(cluster.first_vertex + i);
      continue;
    }
    for (uint32_t i = cluster.first_primitive; i < cluster.first_primitive + cluster.primitive_count; ++i) {
      for (int k = 0; k < 3 && is_wanted(i, cluster); ++k) add(geometry.primitives[i].vertex(k));
    }
  }
}

}  // namespace durer
