#include "app/viewer/tools/inspector.h"

#include <set>

namespace durer {

const Survey* Inspector::LazySurvey::get(const std::shared_ptr<const Scene>& scene, const std::optional<PartId>& part) {
  if (scene_.lock() != scene || part_ != part) {
    scene_ = scene;
    part_ = part;
    result_.reset();
    task_.start([scene, part](Progress& progress) { return survey_of(*scene, part, progress); });
  }
  return result_ ? &*result_ : nullptr;
}

void Inspector::LazySurvey::update() {
  if (task_.has_finished()) result_ = task_.take();
}

const DBox* Inspector::chosen_bounds() {
  const Survey* survey = chosen_survey();
  if (survey != nullptr && assembly_.spread() > 0) survey = of_chosen_apart_.get(assembly_.scene(), chosen);
  return survey != nullptr ? &survey->bounds : nullptr;
}

void Inspector::update() {
  of_chosen_apart_.update();
  whole_.update();
  of_chosen_.update();
  if (!checks_mesh || is_on_hold) {
    check_.cancel();
    checked_.reset();
  } else if (checked_.lock() != assembly_.scene()) {
    checked_ = assembly_.scene();
    faults_.reset();
    check_.start([whole = assembly_.scene()](Progress& progress) { return faults_of(*whole, progress); });
  } else if (check_.has_finished()) {
    faults_ = check_.take();
  }
}

Inspector::Kept Inspector::end_scene(bool is_new_version) {
  chosen.reset();
  checked_.reset();
  snap_ = next_end_ = std::nullopt;
  Kept kept;
  if (!is_new_version) {
    if (!scene().models.empty()) assembly_.cutaway.section.reset();
    ends_.clear();
  } else if (assembly_.cutaway.hidden) {
    for (const PartId& leaf : leaves_of(scene())) {
      if (is_leaf_hidden(assembly_.cutaway, leaf)) kept.emplace(leaf.kind, name_of(scene(), leaf));
    }
  }
  return kept;
}

void Inspector::begin_scene(const Kept& kept) {
  if (kept.empty()) return;
  hide_leaves(scene(), assembly_.cutaway, [&](const PartId& leaf) {
    return kept.count({leaf.kind, name_of(scene(), leaf)}) > 0;
  });
}

void Inspector::set_hidden(const PartId& part, bool hidden) {
  hide_leaves(scene(), assembly_.cutaway, [&](const PartId& leaf) {
    return contains(scene(), part, leaf) ? hidden : is_leaf_hidden(assembly_.cutaway, leaf);
  });
}

void Inspector::isolate(const PartId& part) { isolate_part(scene(), assembly_.cutaway, part); }

std::vector<std::string> Inspector::hidden_names() const {
  std::vector<std::string> names;
  for (const PartId& leaf : leaves_of(scene())) {
    if (is_leaf_hidden(assembly_.cutaway, leaf)) names.push_back(name_of(scene(), leaf));
  }
  return names;
}

void Inspector::click(const Camera& camera, const dvec2& pixel, const dvec2& picture_size, double reach) {
  const ShownMeshes shown(scene(), assembly_.cutaway);
  const std::optional<Picked> face = pick(shown, camera.ray_through(pixel, picture_size), culling);
  const std::optional<Picked> vertex =
      is_measuring_ || !face ? pick_vertex(shown, camera, pixel, picture_size, reach, culling) : std::nullopt;
  const std::optional<Picked>& picked = vertex ? vertex : face;
  if (is_measuring_) {
    if (ends_.size() == points_of(measure_)) ends_.clear();
    if (picked) ends_.push_back(picked->point);
    return;
  }
  chosen.reset();
  if (!picked) return;
  const uint32_t index = listed_kind == PartId::Kind::Material ? picked->material : picked->node;
  if (index == kNoIndex) return;  // a cap has no material of the list's
  // Among several models, one that is a single object has no row but its own.
  const bool is_whole = listed_kind == PartId::Kind::Node && scene().models.size() > 1 &&
                        scene().models[picked->model].asset->facts.objects == 1;
  chosen = is_whole ? PartId{picked->model, PartId::Kind::Model} : PartId{picked->model, listed_kind, index};
}

void Inspector::hover(const Camera& camera, const dvec2& pixel, const dvec2& picture_size, double reach) {
  const std::optional<Picked> vertex =
      is_measuring_ ? pick_vertex({scene(), assembly_.cutaway}, camera, pixel, picture_size, reach, culling)
                    : std::nullopt;
  snap_ = vertex ? std::optional(vertex->point) : std::nullopt;
  next_end_ = snap_ || !is_measuring_
                  ? snap_
                  : pick_point({scene(), assembly_.cutaway}, camera.ray_through(pixel, picture_size), culling);
}

void Inspector::set_measure(Measure measure) {
  measure_ = measure;
  ends_.clear();
}

void Inspector::set_measuring(bool measuring) {
  is_measuring_ = measuring;
  ends_.clear();
  snap_ = next_end_ = std::nullopt;
  chosen.reset();
}

}  // namespace durer
