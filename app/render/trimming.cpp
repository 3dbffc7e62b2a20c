#include "app/render/trimming.h"

#include <algorithm>
#include <set>

namespace durer {

bool Trimming::hides(const PartId& part) const {
  if (!hidden || part.instance >= hidden->size()) return false;
  const bool is_object = part.kind == PartId::Kind::Object;
  return (*hidden)[part.instance].hides(is_object ? part.index : kNoIndex, is_object ? kNoIndex : part.index);
}

void Trimming::hide_where(const Scene& scene, const std::function<bool(const PartId&)>& is_hidden) {
  const auto lists = std::make_shared<std::vector<HiddenParts>>(scene.instances.size());
  bool hides_any = false;
  for (const PartId::Kind kind : {PartId::Kind::Object, PartId::Kind::Material}) {
    for (const PartId& part : parts_of(scene, kind)) {
      if (!is_hidden(part)) continue;
      std::vector<bool>& list =
          kind == PartId::Kind::Object ? (*lists)[part.instance].objects : (*lists)[part.instance].materials;
      list.resize(std::max<size_t>(list.size(), part.index + 1));
      list[part.index] = hides_any = true;
    }
  }
  hidden = hides_any ? lists : nullptr;
}

Scene trimmed_scene(Scene scene, const Trimming& trimming, const Progress& progress) {
  const DBox bounds = scene.bounds();
  for (size_t i = 0; i < scene.instances.size(); ++i) {
    Instance& instance = scene.instances[i];
    const HiddenParts hidden = trimming.hidden && i < trimming.hidden->size() ? (*trimming.hidden)[i] : HiddenParts{};
    std::optional<Cut> cut;
    if (const std::optional<Section>& section = trimming.section)
      cut = {dvec4(section->normal, -section->offset_in(bounds)) * instance.stored_to_world(), section->is_capped};
    if (!cut && !hidden.hides_any()) continue;
    instance = {std::make_shared<Model>(trimmed(*instance.model, hidden, cut, progress)), instance.placement};
  }
  return scene;
}

std::vector<PartId> parts_of(const Scene& scene, PartId::Kind kind) {
  std::vector<PartId> parts;
  for (size_t i = 0; i < scene.instances.size(); ++i) {
    const Model& model = *scene.instances[i].model;
    std::vector<bool> is_used(kind == PartId::Kind::Object ? model.objects.size() : model.materials.size(),
                              kind == PartId::Kind::Object);
    for (const Part& part : model.geometry.parts) {
      if (kind == PartId::Kind::Material) is_used[part.material] = true;
    }
    for (uint32_t index = 0; index < is_used.size(); ++index) {
      if (is_used[index]) parts.push_back({i, kind, index});
    }
  }
  return parts;
}

std::string name_of(const Scene& scene, const PartId& part) {
  const Model& model = *scene.instances[part.instance].model;
  const bool is_object = part.kind == PartId::Kind::Object;
  const std::string& own = is_object ? model.objects[part.index] : model.materials[part.index].name;
  if (!own.empty()) return own;
  if (is_object && model.objects.size() == 1) return model.name;
  return (is_object ? "Object " : "Material ") + std::to_string(part.index + 1);
}

std::vector<std::string> PartNames::apply(const Scene& scene, Trimming& trimming) const {
  if (hidden.empty() && isolated.empty()) return {};
  std::set<std::string> unmatched(hidden.begin(), hidden.end());
  unmatched.insert(isolated.begin(), isolated.end());
  const auto is_among = [&](const PartId& part, const std::vector<std::string>& patterns) {
    const std::string name = name_of(scene, part);
    bool found = false;
    for (const std::string& pattern : patterns) {
      if (!std::equal(pattern.begin(), pattern.end(), name.begin(), name.end(),
                      [](char a, char b) { return a == '?' || a == b; }))
        continue;
      unmatched.erase(pattern);
      found = true;
    }
    return found;
  };
  // Isolating an object leaves the materials as they are, and the other way round.
  std::set<PartId::Kind> isolating;
  for (const PartId::Kind kind : {PartId::Kind::Object, PartId::Kind::Material}) {
    for (const PartId& part : parts_of(scene, kind)) {
      if (is_among(part, isolated)) isolating.insert(kind);
    }
  }
  trimming.hide_where(scene, [&](const PartId& part) {
    return is_among(part, hidden) || (isolating.count(part.kind) > 0 && !is_among(part, isolated));
  });
  return {unmatched.begin(), unmatched.end()};
}

}  // namespace durer
