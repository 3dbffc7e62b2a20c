#include "renderer/scene/scene.h"

#include <algorithm>
#include <unordered_set>

#include "renderer/scene/camera.h"

namespace durer {
namespace {

template <class Same>
bool models_agree(const Scene& a, const Scene& b, const Same& same) {
  return &a == &b || std::equal(a.models.begin(), a.models.end(), b.models.begin(), b.models.end(), same);
}

}  // namespace

dmat4 Placement::matrix() const {
  dmat3 linear({scale.x, 0, 0}, {0, scale.y, 0}, {0, 0, scale.z});
  for (int axis = 0; axis < 3; ++axis) {
    if (rotation[axis] != 0) linear = rotation_about(dmat3(1)[axis], glm::radians(rotation[axis])) * linear;
  }
  dmat4 whole(linear);
  whole[3] = dvec4(translation, 1);
  return whole;
}

const Material& Model::cap_material() const {
  static const Material kCap{.name = "Cut", .diffuse = {0.72F, 0.20F, 0.07F}, .specular = vec3(0)};
  return overrides ? overrides->back() : kCap;
}

DBox Scene::bounds() const {
  DBox box;
  for (const Model& model : models) box.add(model.world_bounds());
  return box;
}

DBox Scene::bounds_without_props() const {
  DBox box;
  for (const Model& model : models) {
    if (!model.is_prop) box.add(model.world_bounds());
  }
  return box;
}

ModelStatistics Scene::statistics() const {
  ModelStatistics total;
  for (const Model& model : models) total += model.asset->statistics;
  return total;
}

std::string Scene::units() const {
  const auto units_of = [&](const Model& model) {
    return model.asset->units.empty() ? assumed_units : model.asset->units;
  };
  const auto agrees = [&](const Model& model) { return model.is_prop || units_of(model) == units_of(models.front()); };
  return !models.empty() && std::all_of(models.begin(), models.end(), agrees) ? units_of(models.front()) : "";
}

std::vector<std::string> Scene::warnings() const {
  std::vector<std::string> all = own_warnings;
  if (!choices.note.empty()) all.push_back(choices.note);
  std::unordered_set<std::string_view> seen;
  for (const Model& model : models) {
    for (const std::string& warning : model.asset->warnings) {
      if (seen.insert(warning).second) all.push_back(warning);
    }
  }
  return all;
}

bool have_same_assets(const Scene& a, const Scene& b) {
  return models_agree(a, b, [](const Model& x, const Model& y) { return x.asset == y.asset && x.pose == y.pose; });
}

bool have_same_materials(const Scene& a, const Scene& b) {
  return models_agree(a, b, [](const Model& x, const Model& y) {
    return x.asset == y.asset && x.pose == y.pose && x.overrides == y.overrides;
  });
}

bool have_same_surfaces(const Scene& a, const Scene& b) {
  return have_same_materials(a, b) && models_agree(a, b, [](const Model& x, const Model& y) {
           return x.placement == y.placement && x.parent_transform == y.parent_transform;
         });
}

Scene scene_of(Asset asset) { return {{Model{std::make_shared<const Asset>(std::move(asset))}}}; }

}  // namespace durer
