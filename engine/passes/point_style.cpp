#include "engine/passes/point_style.h"

#include "renderer/geometry/point_tree.h"

namespace durer {

CloudAttributes cloud_attributes_of(const Scene& scene) {
  CloudAttributes statistics;
  for (const Model& model : scene.models) {
    const PointTree* cloud = model.asset->is_one_batch ? point_tree_of(*model.asset->meshes.front()) : nullptr;
    if (cloud == nullptr) continue;
    statistics.exist = true;
    statistics.lack_normals |= cloud->normals.empty();
  }
  return statistics;
}

CloudStyle cloud_style_of(const RenderRequest& request, const Normalisation& space) {
  const Colouring& colouring = request.scene->colouring;
  if (colouring.source == ScalarSource::None) return {request.settings.point_size};
  const dvec2 line = colouring.to_fraction();
  return {request.settings.point_size, &colouring, dvec4(colouring.up * line.x, line.y) * space.restoring_matrix()};
}

}  // namespace durer
