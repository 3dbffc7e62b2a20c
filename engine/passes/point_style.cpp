#include "engine/passes/point_style.h"

#include "renderer/geometry/point_tree.h"

namespace durer {

CloudFacts cloud_facts_of(const Scene& scene) {
  CloudFacts facts;
  for (const Model& model : scene.models) {
    const PointTree* cloud = model.asset->is_one_batch ? model.asset->meshes.front()->cloud.get() : nullptr;
    if (cloud == nullptr) continue;
    facts.exist = true;
    facts.lack_normals |= cloud->normals.empty();
    facts.have_intensities |= cloud->has_intensities;
    facts.have_classes |= !cloud->classes.empty();
  }
  return facts;
}

CloudStyle cloud_style_of(const Shot& shot, const Normalisation& space) {
  constexpr size_t kSamples = 256;
  // This many samples are ignored at each end, so that an outlier does not compress the ramp.
  constexpr size_t kStrays = 2;
  CloudStyle style{shot.settings.point_size, shot.settings.point_colouring};
  if (style.colouring != PointColouring::Height) return style;
  const dvec3 up = glm::normalize(shot.settings.up);
  double low = std::numeric_limits<double>::max();
  double high = -low;
  ShownMeshes(*shot.scene, {}).for_each([&](const ShownMesh& mesh) {
    if (!mesh.geometry->cloud) return;
    const PointTree& cloud = *mesh.geometry->cloud;
    std::array<double, kSamples> heights{};
    for (size_t i = 0; i < kSamples; ++i) {
      const vec3& stored = cloud.points[static_cast<size_t>(uint64_t{cloud.count} * i / kSamples)].position;
      heights[i] = glm::dot(up, dvec3(space.to_stored(transform_point(mesh.to_world, stored))));
    }
    std::sort(heights.begin(), heights.end());
    low = std::min(low, heights[kStrays]);
    high = std::max(high, heights[kSamples - 1 - kStrays]);
  });
  if (high > low) style.height = dvec4(up, -low) / (high - low);
  return style;
}

}  // namespace durer
