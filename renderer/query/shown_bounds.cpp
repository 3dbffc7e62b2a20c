#include "renderer/query/shown_bounds.h"

#include <glm/ext/matrix_transform.hpp>
#include "renderer/geometry/exact_bounds.h"

namespace durer {

DBox shown_bounds(const Scene& scene, const HiddenLists& hidden, const dmat4& transform) {
  DBox box;
  const Cutaway cutaway{.hidden = hidden};
  ShownMeshes(scene, cutaway).for_each([&](const ShownMesh& mesh) {
    const Geometry& geometry = *mesh.geometry;
    const auto is_shown = [&](uint32_t primitive, const Cluster& cluster) {
      return !mesh.filter.hides_node(geometry.node_of(primitive)) &&
             !mesh.filter.hides_material(geometry.submeshes[cluster.submesh].material);
    };
    grow_to_hold(box, geometry, transform * scene.models[mesh.model].to_world() * *mesh.to_asset,
                 mesh.filter.hides_any() ? PrimitiveTest(is_shown) : PrimitiveTest());
  });
  return box;
}

Camera tightly_framed(const Camera& camera, const DBox& box, const Scene& scene, const HiddenLists& hidden,
                      double aspect) {
  // The model fills this fraction of the image, which leaves room for its shadow and for the first turn of an orbit.
  constexpr double kTightFill = 0.84;
  const Camera loose = framed(camera, box, aspect);
  const double slope = std::tan(glm::radians(camera.view_angle) / 2) * kTightFill;
  const dvec3 depth = camera.orthographic ? dvec3(0) : camera.forward();
  // A vertex at an offset p from the centre needs a distance of |p . side| / slope - p . forward, which is linear in p
  // for each sign.
  double distance = scene_radius(box) * 1.1;
  for (const dvec3& side : {camera.up() / slope, camera.right() / (slope * aspect)}) {
    const dmat4 to_needs =
        glm::translate(dmat4(glm::transpose(dmat3(side - depth, -side - depth, side - depth))), -loose.focal_point);
    const DBox needs = shown_bounds(scene, hidden, to_needs);
    if (needs.empty()) return loose;
    distance = std::max({distance, needs.high.x, needs.high.y});
  }
  Camera tight = loose;
  tight.position = loose.focal_point - camera.forward() * distance;
  return tight;
}

}  // namespace durer
