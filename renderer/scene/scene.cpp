#include "renderer/scene/scene.h"
#include "renderer/scene/camera.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace durer {

dmat4 Placement::matrix() const {
  dmat3 linear({scale.x, 0, 0}, {0, scale.y, 0}, {0, 0, scale.z});
  for (int axis = 0; axis < 3; ++axis) {
    if (rotation[axis] != 0) linear = rotation_about(dmat3(1)[axis], glm::radians(rotation[axis])) * linear;
  }
  dmat4 whole(linear);
  whole[3] = dvec4(translation, 1);
  return whole;
}

DBox Scene::bounds() const {
  DBox box;
  for (const Instance& instance : instances) box.add(transformed(instance.model->bounds, instance.placement.matrix()));
  return box;
}

ModelFacts Scene::facts() const {
  ModelFacts total;
  for (const Instance& instance : instances) total += instance.model->facts;
  return total;
}

std::vector<std::string> Scene::warnings() const {
  std::vector<std::string> all = own_warnings;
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

bool have_same_models(const Scene& a, const Scene& b) {
  return std::equal(a.instances.begin(), a.instances.end(), b.instances.begin(), b.instances.end(),
                    [](const Instance& x, const Instance& y) { return x.model == y.model; });
}

bool have_same_surfaces(const Scene& a, const Scene& b) {
  return std::equal(a.instances.begin(), a.instances.end(), b.instances.begin(), b.instances.end(),
                    [](const Instance& x, const Instance& y) {
                      return x.model == y.model && x.placement == y.placement && x.finish == y.finish;
                    });
}

Scene scene_of(Model model) { return {{Instance{std::make_shared<const Model>(std::move(model))}}}; }

}  // namespace durer
