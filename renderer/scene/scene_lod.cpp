#include "renderer/scene/scene_lod.h"

#include <map>

namespace durer {
namespace {

/// Below this many primitives in all instances of a mesh, LOD selection costs more than it saves.
constexpr uint64_t kLeastWorthSimplifying = 30'000;
/// Simplifying a triangle costs about as much as drawing it this many times.
constexpr uint64_t kFramesForSimplifying = 50;

/// Above this many primitives, a frame at full detail takes a tenth of a second.
constexpr uint64_t kMostShownUnsimplified = 30'000'000;

/// Counts the instances of each mesh.
std::map<const Geometry*, uint64_t> count_copies(const Scene& scene) {
  std::map<const Asset*, uint64_t> models;
  for (const Model& model : scene.models) {
    if (!model.detail) ++models[model.asset.get()];
  }
  std::map<const Geometry*, uint64_t> copies;
  for (const auto& [asset, count] : models) {
    for (const Instance& instance : asset->instances) copies[asset->meshes[instance.mesh].get()] += count;
  }
  return copies;
}

std::vector<const Geometry*> meshes_to_simplify(const Scene& scene) {
  std::vector<const Geometry*> meshes;
  for (const auto& [mesh, copies] : count_copies(scene)) {
    if (mesh->clusters.size() > 2 && mesh->primitive_count() * copies > kLeastWorthSimplifying) meshes.push_back(mesh);
  }
  return meshes;
}

}  // namespace

bool lacks_detail_levels(const Scene& scene) { return !meshes_to_simplify(scene).empty(); }

Scene with_detail_levels(Scene scene, ThreadPool& pool, Progress& progress) {
  const std::vector<const Geometry*> meshes = meshes_to_simplify(scene);
  std::map<const Geometry*, std::shared_ptr<const DetailLevels>> built;
  for (const Geometry* mesh : meshes) built[mesh];
  progress.begin_stage("Simplifying", 1);
  std::atomic<size_t> done{0};
  pool.for_each(meshes.size(), [&](size_t index, int /*worker*/) {
    Progress own(&progress);
    built.at(meshes[index]) =
        std::make_shared<DetailLevels>(build_detail_levels(*meshes[index], pool, meshes.size() == 1 ? progress : own));
    progress.report(static_cast<double>(++done) / static_cast<double>(meshes.size()));
  });

  std::map<const Asset*, std::shared_ptr<AssetDetail>> by_asset;
  for (Model& model : scene.models) {
    if (model.detail) continue;
    std::shared_ptr<AssetDetail>& detail = by_asset[model.asset.get()];
    if (!detail) {
      detail = std::make_shared<AssetDetail>();
      for (const auto& mesh : model.asset->meshes) detail->push_back(built[mesh.get()]);
    }
    model.detail = detail;
  }
  return scene;
}

bool needs_detail_levels_first(const Scene& scene) {
  uint64_t stored = 0;
  uint64_t drawn = 0;
  for (const auto& [mesh, copies] : count_copies(scene)) {
    stored += mesh->primitive_count();
    drawn += mesh->primitive_count() * copies;
  }
  return drawn > kFramesForSimplifying * stored || drawn > kMostShownUnsimplified;
}

}  // namespace durer
