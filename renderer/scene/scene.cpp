#include "renderer/scene/scene.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace durer {

DBox Scene::bounds() const {
  DBox box;
  for (const Instance& instance : instances) {
    const DBox& own = instance.model->bounds;
    for (int corner = 0; corner < 8 && !own.empty(); ++corner) {
      box.add(transform_point(instance.transform, own.corner(corner)));
    }
  }
  return box;
}

ModelFacts Scene::facts() const {
  ModelFacts total;
  for (const Instance& instance : instances) total += instance.model->facts;
  return total;
}

std::vector<std::string> Scene::warnings() const {
  std::vector<std::string> all;
  std::unordered_set<std::string_view> seen;
  for (const Instance& instance : instances) {
    for (const std::string& warning : instance.model->warnings) {
      if (seen.insert(warning).second) all.push_back(warning);
    }
  }
  return all;
}

Scene with_detail_levels(Scene scene, ThreadPool& pool, Progress& progress) {
  std::map<const Model*, std::shared_ptr<const DetailLevels>> built;
  for (size_t i = 0; i < scene.instances.size(); ++i) {
    Instance& instance = scene.instances[i];
    if (instance.detail || !is_worth_simplifying(instance.model->geometry)) continue;
    progress.begin_item(i, scene.instances.size());
    auto& levels = built[instance.model.get()];
    if (!levels) levels = std::make_shared<DetailLevels>(build_detail_levels(instance.model->geometry, pool, progress));
    instance.detail = levels;
  }
  return scene;
}

bool lacks_detail_levels(const Scene& scene) {
  return std::any_of(scene.instances.begin(), scene.instances.end(), [](const Instance& instance) {
    return !instance.detail && is_worth_simplifying(instance.model->geometry);
  });
}

Scene scene_of(Model model) { return {{Instance{std::make_shared<const Model>(std::move(model))}}}; }

}  // namespace durer
