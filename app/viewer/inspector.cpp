#include "app/viewer/inspector.h"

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

bool Inspector::is_behind() const {
  return trimming != Trimming{} &&
         (started_ != trimming || !started_source_ || !have_same_surfaces(*started_source_, *source_));
}

bool Inspector::is_busy() const {
  return trimmer_.is_running() || is_behind() || whole_.is_running() || of_chosen_.is_running();
}

void Inspector::update(const std::shared_ptr<const Scene>& source) {
  source_ = source;
  whole_.update();
  of_chosen_.update();
  if (trimmer_.has_finished()) trimmed_ = std::make_shared<Scene>(trimmer_.take());
  if (trimming == Trimming{}) {
    trimmer_.cancel();
    trimmed_ = started_source_ = nullptr;
  }
  // Work under way is left to finish, or a plane that is being dragged would never show.
  if (!is_behind() || trimmer_.is_running()) return;
  started_ = trimming;
  started_source_ = source;
  trimmer_.start([source, wanted = trimming](Progress& progress) { return trimmed_scene(*source, wanted, progress); });
}

void Inspector::begin_scene(const std::shared_ptr<const Scene>& source, bool is_new_version) {
  std::set<std::pair<PartId::Kind, std::string>> hidden;
  for (const PartId::Kind kind : {PartId::Kind::Object, PartId::Kind::Material}) {
    for (const PartId& part : is_new_version&& trimming.hidden ? parts_of(*source_, kind) : std::vector<PartId>()) {
      if (trimming.hides(part)) hidden.emplace(kind, name_of(*source_, part));
    }
  }
  trimming.hidden.reset();
  if (!hidden.empty())
    trimming.hide_where(*source, [&](const PartId& part) {
      return hidden.count({part.kind, name_of(*source, part)}) > 0;
    });
  if (!is_new_version) {
    if (!source_->instances.empty()) trimming.section.reset();
    trimmed_.reset();
    ends_.clear();
  }
  trimmer_.cancel();
  started_source_.reset();
  chosen.reset();
  snap_.reset();
  source_ = source;
}

std::shared_ptr<const Scene> Inspector::shown(const std::shared_ptr<const Scene>& source) const {
  return trimmed_ && trimming != Trimming{} ? trimmed_ : source;
}

void Inspector::set_hidden(const PartId& part, bool hidden) {
  trimming.hide_where(*source_, [&](const PartId& other) { return other == part ? hidden : trimming.hides(other); });
}

void Inspector::isolate(const PartId& part) {
  trimming.hide_where(*source_, [&](const PartId& other) { return other.kind == part.kind && other != part; });
}

std::vector<std::string> Inspector::hidden_names() const {
  std::vector<std::string> names;
  for (const PartId::Kind kind : {PartId::Kind::Object, PartId::Kind::Material}) {
    for (const PartId& part : parts_of(*source_, kind)) {
      if (trimming.hides(part)) names.push_back(name_of(*source_, part));
    }
  }
  return names;
}

void Inspector::click(const Camera& camera, const dvec2& pixel, const dvec2& picture_size, double reach) {
  const std::shared_ptr<const Scene> scene = shown(source_);
  const std::optional<Picked> face = pick(*scene, camera.ray_through(pixel, picture_size));
  const std::optional<Picked> vertex =
      is_measuring_ || !face ? pick_vertex(*scene, camera, pixel, picture_size, reach) : std::nullopt;
  const std::optional<Picked>& picked = vertex ? vertex : face;
  if (is_measuring_) {
    if (ends_.size() == 2) ends_.clear();
    if (picked) ends_.push_back(picked->point);
    return;
  }
  chosen.reset();
  if (!picked || picked->instance >= source_->instances.size()) return;
  const Model& model = *source_->instances[picked->instance].model;
  const bool by_object = listed_kind == PartId::Kind::Object;
  const uint32_t index = by_object ? picked->object : picked->material;
  // A cut's cap has a material of its own, which the list does not have.
  if (index < (by_object ? model.objects.size() : model.materials.size()))
    chosen = {picked->instance, listed_kind, index};
}

void Inspector::hover(const Camera& camera, const dvec2& pixel, const dvec2& picture_size, double reach) {
  const std::optional<Picked> vertex =
      is_measuring_ ? pick_vertex(*shown(source_), camera, pixel, picture_size, reach) : std::nullopt;
  snap_ = vertex ? std::optional(vertex->point) : std::nullopt;
}

void Inspector::set_measuring(bool measuring) {
  is_measuring_ = measuring;
  ends_.clear();
  snap_.reset();
  chosen.reset();
}

}  // namespace durer
