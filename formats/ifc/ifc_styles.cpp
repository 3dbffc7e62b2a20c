#include "formats/ifc/ifc_styles.h"

#include "renderer/mesh/mesh.h"

namespace durer {

IfcStyles::IfcStyles(IfcModel& model, std::vector<Material>& materials) : model_(model), materials_(materials) {
  const StepFile& step = model.step;
  for (const auto& [id, type, source] : step.entries()) {
    if (type == "IFCSTYLEDITEM") links_.try_emplace(step.at(id)[0].id(), id);
    if (type == "IFCMATERIALDEFINITIONREPRESENTATION") links_.try_emplace(step.at(id)[3].id(), id);
    if (type == "IFCINDEXEDCOLOURMAP") colour_maps_.try_emplace(step.at(id)[0].id(), id);
    if (type != "IFCRELASSOCIATESMATERIAL" && type != "IFCRELDEFINESBYTYPE") continue;
    const StepInstance relation = step.at(id);
    for (const StepValue& product : relation[4].items)
      (type == "IFCRELDEFINESBYTYPE" ? types_ : links_).try_emplace(product.id(), relation[5].id());
  }
  links_.erase(0);
}

uint32_t IfcStyles::add_material(const std::string& name, const dvec3& colour, double opacity) {
  // A wholly transparent pane would look like a hole.
  const float alpha = std::clamp(static_cast<float>(opacity), Material::kClearGlassOpacity, 1.0F);
  const vec3 srgb = glm::clamp(colour, 0.0, 1.0);
  const auto [known, is_new] = known_.try_emplace({name, (pack_rgba(srgb) & 0x00FFFFFF) | to_byte(alpha) << 24},
                                                  static_cast<uint32_t>(materials_.size()));
  if (is_new) materials_.push_back({.name = name, .diffuse = srgb_to_linear(srgb), .opacity = alpha});
  return known->second;
}

/// Styles lie behind many kinds of sets, usages and assignments, so this follows references until it finds one.
uint32_t IfcStyles::search(uint64_t id, int depth) {
  constexpr int kDeepest = 12;
  if (const auto known = found_.find(id); known != found_.end()) return known->second;
  const StepInstance source = model_.step.at(id);
  uint32_t result = found_[id] = kNoIndex;
  const auto follow = [&](uint64_t next) {
    if (result == kNoIndex && next != 0 && depth < kDeepest) result = search(next, depth + 1);
  };
  if (source.type == "IFCSURFACESTYLE") {
    for (const StepValue& reference : source[2].items) {
      const StepInstance part = model_.step[reference];
      if (part.type == "IFCSURFACESTYLEWITHTEXTURES") model_.skip(part, "has no texture");
      if (part.type != "IFCSURFACESTYLESHADING" && part.type != "IFCSURFACESTYLERENDERING") continue;
      const StepInstance colour = model_.step[part[0]];
      result = add_material(source[0].decoded(), {colour[1].number(), colour[2].number(), colour[3].number()},
                            1 - part[1].number());
    }
  } else if (source.type == "IFCMATERIAL") {
    if (links_.count(id) > 0) follow(links_[id]);
  } else if (source.type.starts_with("IFCMATERIAL") || source.type.find("STYLE") != std::string_view::npos) {
    for (const StepValue& argument : source.arguments.items) {
      if (source.type != "IFCSTYLEDITEM") follow(argument.id());
      for (const StepValue& item : argument.items) follow(item.id());
    }
  }
  return found_[id] = result;
}

uint32_t IfcStyles::of_item(uint64_t item) { return links_.count(item) > 0 ? search(links_[item], 0) : kNoIndex; }

uint32_t IfcStyles::of_product(uint64_t product) {
  const uint32_t own = of_item(product);
  return own == kNoIndex && types_.count(product) > 0 ? of_item(types_[product]) : own;
}

std::vector<uint32_t> IfcStyles::of_faces(uint64_t face_set) {
  if (colour_maps_.count(face_set) == 0) return {};
  const StepInstance map = model_.step.at(colour_maps_[face_set]);
  const StepInstance colours = model_.step[map[2]];
  std::vector<uint32_t> materials;
  for (const StepValue& index : map[3].items) {
    const StepValue& colour =
        colours[0]
               [index.number() >= 1 && index.number() < kNoIndex ? static_cast<size_t>(index.number()) - 1 : SIZE_MAX];
    materials.push_back(colour ? add_material("", IfcModel::vector_of(colour), map[1].number(1)) : kNoIndex);
  }
  return materials;
}

}  // namespace durer
