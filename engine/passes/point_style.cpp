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
    statistics.have_intensities |= cloud->has_intensities;
    statistics.have_classes |= !cloud->classes.empty();
  }
  return statistics;
}

CloudStyle cloud_style_of(const RenderRequest& request, const Normalisation& space) {
  constexpr size_t kSamples = 256;
  // This many samples are ignored at each end, so that an outlier does not compress the ramp.
  constexpr size_t kOutliers = 2;
  CloudStyle style{request.settings.point_size, request.settings.point_colouring};
  if (style.colouring != PointColouring::Height) return style;
  const dvec3 up = glm::normalize(request.settings.up);
  double low = std::numeric_limits<double>::max();
  double high = -low;
  ShownMeshes(*request.scene, {}).for_each([&](const ShownMesh& mesh) {
    if (point_tree_of(*mesh.geometry) == nullptr) return;
    const PointTree& cloud = *point_tree_of(*mesh.geometry);
    std::array<double, kSamples> heights{};
    for (size_t i = 0; i < kSamples; ++i) {
      const vec3& stored = cloud.points[static_cast<size_t>(uint64_t{cloud.count} * i / kSamples)].position;
      heights[i] = glm::dot(up, dvec3(space.to_stored(transform_point(mesh.to_world, stored))));
    }
    std::sort(heights.begin(), heights.end());
    low = std::min(low, heights[kOutliers]);
    high = std::max(high, heights[kSamples - 1 - kOutliers]);
  });
  if (high > low) style.height = dvec4(up, -low) / (high - low);
  return style;
}

}  // namespace durer
