#include "renderer/scene/scene.h"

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

Scene scene_of(Model model) { return {{Instance{std::make_shared<const Model>(std::move(model))}}}; }

}  // namespace durer
