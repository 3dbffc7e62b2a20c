#include "renderer/scene/scene_lod.h"

#include "renderer/core/assert.h"

#include <map>

namespace durer {
namespace {

/// Below this many primitives in all instances of a mesh, LOD selection costs more than it saves.
constexpr uint64_t kMinWorthSimplifying = 30'000;
/// Simplifying a triangle costs about as much as drawing it this many times.
constexpr uint64_t kFramesForSimplifying = 50;

/// Above this many primitives, a frame at full detail takes a tenth of a second.
constexpr uint64_t kMaxShownUnsimplified = 30'000'000;

/// Counts the instances of each mesh.
std::map<const Geometry*, uint64_t> count_copies(const Scene& scene) {
  std::map<const Asset*, uint64_t> models;
  for (const Model& model : scene.models) {
    if (!model.lods) ++models[model.asset.get()];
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
    if (mesh->clusters.size() > 2 && mesh->primitive_count() * copies > kMinWorthSimplifying) meshes.push_back(mesh);
  }
  return meshes;
}

}  // namespace

bool lacks_lods(const Scene& scene) { return !meshes_to_simplify(scene).empty(); }

Scene with_lods(Scene scene, ThreadPool& pool, Progress& progress) {
  const std::vector<const Geometry*> meshes = meshes_to_simplify(scene);
  std::map<const Geometry*, std::shared_ptr<const LodHierarchy>> built;
  for (const Geometry* mesh : meshes) built[mesh];
  progress.begin_stage("Simplifying", 1);
  std::atomic<size_t> done{0};
  pool.for_each(meshes.size(), [&](size_t index, int /*worker*/) {
    Progress own(&progress);
    built.at(meshes[index]) =
        std::make_shared<LodHierarchy>(build_lod_hierarchy(*meshes[index], pool, meshes.size() == 1 ? progress : own));
    progress.report(static_cast<double>(++done) / static_cast<double>(meshes.size()));
  });

  std::map<const Asset*, std::shared_ptr<AssetLods>> by_asset;
  for (Model& model : scene.models) {
    if (model.lods) continue;
    std::shared_ptr<AssetLods>& lods = by_asset[model.asset.get()];
    if (!lods) {
      lods = std::make_shared<AssetLods>();
      for (const auto& mesh : model.asset->meshes) lods->push_back(built[mesh.get()]);
    }
    DURER_ASSERT(lods->size() == model.asset->meshes.size());
    model.lods = lods;
  }
  return scene;
}

bool needs_lods_first(const Scene& scene) {
  uint64_t stored = 0;
  uint64_t drawn = 0;
  for (const auto& [mesh, copies] : count_copies(scene)) {
    stored += mesh->primitive_count();
    drawn += mesh->primitive_count() * copies;
  }
  return drawn > kFramesForSimplifying * stored || drawn > kMaxShownUnsimplified;
}

}  // namespace durer
