#include "engine/passes/point_style.h"

#include "engine/core/mode.h"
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

bool blends_splats(const RenderRequest& request) {
  return request.settings.mode->draws_splats && request.settings.point_size == 0 &&
         request.scene->colouring.source == ScalarSource::None && request.scene->statistics().splats > 0;
}

std::optional<std::string> splat_notice(const Scene& scene, const Mode& mode) {
  if (mode.draws_splats || scene.statistics().splats == 0) return std::nullopt;
  return std::string(mode.label) + " cannot draw Gaussian splats, and shows their centres as points";
}

CloudStyle cloud_style_of(const RenderRequest& request, const Normalisation& space) {
  const Colouring& colouring = request.scene->colouring;
  if (colouring.source == ScalarSource::None) return {request.settings.point_size};
  const dvec2 line = colouring.to_fraction();
  return {request.settings.point_size, &colouring, dvec4(colouring.up * line.x, line.y) * space.restoring_matrix()};
}

}  // namespace durer
