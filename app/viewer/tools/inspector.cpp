#include "app/viewer/tools/inspector.h"

#include <set>

namespace durer {

const MassProperties* Inspector::LazyMassProperties::get(const std::shared_ptr<const Scene>& scene,
                                                         const std::optional<PartId>& part) {
  if (scene_.lock() != scene || part_ != part) {
    scene_ = scene;
    part_ = part;
    result_.reset();
    task_.start([scene, part](Progress& progress) { return compute_mass_properties(*scene, part, progress); });
  }
  return result_ ? &*result_ : nullptr;
}

void Inspector::LazyMassProperties::update() {
  if (task_.has_finished()) result_ = task_.take();
}

const MassProperties* Inspector::whole_properties() {
  const std::vector<Model>& models = state_.assembled()->models;
  const auto is_same = [](const Model& a, const Model& b) { return a.asset == b.asset && a.placement == b.placement; };
  if (!at_rest_ ||
      !std::equal(models.begin(), models.end(), at_rest_->models.begin(), at_rest_->models.end(), is_same)) {
    const auto rest = std::make_shared<Scene>(Scene{.models = models});
    for (Model& model : rest->models) model.pose.reset();
    at_rest_ = rest;
  }
  return whole_.get(at_rest_, std::nullopt);
}

const DBox* Inspector::selected_bounds() {
  const MassProperties* properties = selected_properties();
  if (properties != nullptr && state_.spread() > 0) properties = of_selected_exploded_.get(state_.scene(), selected);
  return properties != nullptr ? &properties->bounds : nullptr;
}

void Inspector::update() {
  of_selected_exploded_.update();
  whole_.update();
  of_selected_.update();
  if (!checks_mesh || is_on_hold) {
    check_.cancel();
    checked_.reset();
  } else if (checked_.lock() != state_.scene()) {
    checked_ = state_.scene();
    defects_.reset();
    check_.start([whole = state_.scene()](Progress& progress) { return find_mesh_defects(*whole, progress); });
  } else if (check_.has_finished()) {
    defects_ = check_.take();
  }
}

void Inspector::continue_from(const Inspector& previous, bool is_reload) {
  checks_mesh = previous.checks_mesh;
  listed_kind = previous.listed_kind;
  is_measuring_ = previous.is_measuring_;
  ruler.set_kind(previous.ruler.kind());
  if (!is_reload) return;
  if (scene().models.size() >= previous.scene().models.size()) ruler.measurements = previous.ruler.measurements;
  if (!previous.state_.cutaway.hidden) return;
  std::set<std::pair<PartId::Kind, std::string>> hidden;
  for (const PartId& leaf : leaves_of(previous.scene())) {
    if (is_leaf_hidden(previous.state_.cutaway, leaf)) hidden.emplace(leaf.kind, name_of(previous.scene(), leaf));
  }
  hide_leaves(scene(), state_.cutaway, [&](const PartId& leaf) {
    return hidden.contains({leaf.kind, name_of(scene(), leaf)});
  });
}

void Inspector::set_hidden(const PartId& part, bool hidden) {
  hide_leaves(scene(), state_.cutaway, [&](const PartId& leaf) {
    return contains(scene(), part, leaf) ? hidden : is_leaf_hidden(state_.cutaway, leaf);
  });
}

void Inspector::isolate(const PartId& part) { isolate_part(scene(), state_.cutaway, part); }

std::vector<std::string> Inspector::hidden_names() const {
  std::vector<std::string> names;
  for (const PartId& leaf : leaves_of(scene())) {
    if (is_leaf_hidden(state_.cutaway, leaf)) names.push_back(name_of(scene(), leaf));
  }
  return names;
}

void Inspector::click(const Camera& camera, const dvec2& pixel, const dvec2& image_size, double reach) {
  const Pointer pointer{scene(), state_.cutaway, camera, pixel, image_size, reach, culling};
  if (is_measuring_) return ruler.click(pointer);
  std::optional<Picked> picked = pointer.face();
  // A ray meets the first point of a cloud that it passes, which need not be the nearest to the pointer.
  if (const std::optional<Picked> vertex = picked && picked->is_on_surface ? std::nullopt : pointer.vertex())
    picked = vertex;
  selected.reset();
  point = picked ? facts_of_point(scene(), *picked) : std::nullopt;
  if (!picked || point) return;
  const uint32_t index = listed_kind == PartId::Kind::Material ? picked->material : picked->node;
  if (index == kNoIndex) return;  // a cap has no material of the list's
  // Among several models, one that is a single object has no row but its own.
  const bool is_whole = listed_kind == PartId::Kind::Node && scene().models.size() > 1 &&
                        scene().models[picked->model].asset->statistics.objects == 1;
  selected = is_whole ? PartId{picked->model, PartId::Kind::Model} : PartId{picked->model, listed_kind, index};
  clicked_material.reset();
  if (picked->material != kNoIndex)
    clicked_material = {{picked->model, PartId::Kind::Material, picked->material}, *selected};
}

void Inspector::hover(const Camera& camera, const dvec2& pixel, const dvec2& image_size, double reach) {
  if (is_measuring_) ruler.hover({scene(), state_.cutaway, camera, pixel, image_size, reach, culling});
}

void Inspector::set_measuring(bool measuring) {
  is_measuring_ = measuring;
  ruler.restart();
  selected.reset();
  point.reset();
}

}  // namespace durer
