#include "formats/threemf/slicer_project.h"

#include <nlohmann/json.hpp>

#include "formats/files/names.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

std::string_view setting_of(pugi::xml_node owner, std::string_view key) {
  return attribute_named(owner.find_child([&](pugi::xml_node child) { return attribute_named(child, "key") == key; }),
                         "value");
}

uint32_t filament_of(pugi::xml_node owner) {
  const uint32_t number = index_in(setting_of(owner, "extruder"));
  return number == kNoIndex ? 0 : number;
}

/// Reads a line such as "; filament_colour = #FF8000;#000000".
std::vector<std::string> prusa_list(std::string_view config, const std::string& key) {
  const std::string start = "; " + key + " =";
  const size_t at = config.find(start);
  if (at == std::string_view::npos) return {};
  config.remove_prefix(at + start.size());
  std::vector<std::string> values;
  for (const std::string_view value : split(config.substr(0, config.find_first_of("\r\n")), ';'))
    values.emplace_back(unquoted(value));
  return values;
}

/// An extruder's colour, if it is set, overrides that of its filament.
std::vector<std::string> prusa_colours(std::string_view config) {
  std::vector<std::string> colours = prusa_list(config, "filament_colour");
  const std::vector<std::string> extruders = prusa_list(config, "extruder_colour");
  colours.resize(std::max(colours.size(), extruders.size()));
  for (size_t i = 0; i < extruders.size(); ++i) {
    if (extruders[i].starts_with('#')) colours[i] = extruders[i];
  }
  return colours;
}

std::vector<std::string> bambu_colours(const std::string& config) {
  const nlohmann::json settings = nlohmann::json::parse(config, nullptr, false);
  std::vector<std::string> colours;
  if (!settings.is_object() || !settings.contains("filament_colour")) return colours;
  for (const nlohmann::json& colour : settings["filament_colour"])
    colours.push_back(colour.is_string() ? colour.get<std::string>() : "");
  return colours;
}

}  // namespace

const SlicerPart* SlicerObject::volume_of(uint32_t triangle) const {
  const auto after = volumes.upper_bound(triangle);
  return after != volumes.begin() && triangle <= std::prev(after)->second.last_triangle ? &std::prev(after)->second
                                                                                        : nullptr;
}

SlicerProject::SlicerProject(const PackageContext& context) : context_(context) {
  const ZipArchive& package = context.package;
  try {
    if (const auto* entry = package.entry_named("Metadata/Slic3r_PE.config"))
      colours_ = prusa_colours(package.unpack(*entry));
    if (const auto* entry = package.entry_named("Metadata/project_settings.config"))
      colours_ = bambu_colours(package.unpack(*entry));
    for (const char* name : {"Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"}) {
      if (const auto* entry = package.entry_named(name)) read_objects(*entry);
    }
  } catch (const FileError& error) {
    context.warnings.add("slicer", context.file, 0, std::string("its slicer settings are ignored: ") + error.what());
  }
}

SlicerPart SlicerProject::read_part(pugi::xml_node source) {
  const std::string_view type =
      source.attribute("subtype").empty() ? setting_of(source, "volume_type") : attribute_named(source, "subtype");
  const bool is_solid =
      type.empty() ? setting_of(source, "modifier") != "1" : type == "ModelPart" || type == "normal_part";
  if (!is_solid)
    context_.warnings.add("modifier", context_.file, 0,
                          "the slicer's negative volumes, modifiers and support settings are not drawn or subtracted");
  return {printable(setting_of(source, "name")), filament_of(source), is_solid,
          index_in(attribute_named(source, "lastid"))};
}

void SlicerProject::read_objects(const ZipArchive::Entry& entry) {
  const XmlFile xml(context_.package.unpack(entry), display_name(context_.package.path_of(entry)));
  for_each_child(xml.root(), "object", [&](pugi::xml_node source) {
    SlicerObject& object = objects_[index_in(attribute_named(source, "id"))];
    object = {printable(setting_of(source, "name")), filament_of(source)};
    for_each_child(source, "part", [&](pugi::xml_node part) {
      object.components[index_in(attribute_named(part, "id"))].push_back(read_part(part));
    });
    for_each_child(source, "volume", [&](pugi::xml_node volume) {
      object.volumes[index_in(attribute_named(volume, "firstid"))] = read_part(volume);
    });
  });
}

const SlicerObject& SlicerProject::object(uint32_t id) const {
  static const SlicerObject kNone;
  const auto found = objects_.find(id);
  return found != objects_.end() ? found->second : kNone;
}

uint32_t SlicerProject::material_of(uint32_t filament) {
  // Without settings, painted areas still need to be told apart.
  constexpr std::array kStandIns{"#CCCCCC", "#E08030", "#3080D0", "#50B050",
                                 "#D04050", "#9060C0", "#E0D040", "#404040"};
  if (filament <= 1 && colours_.empty()) return 0;
  // The slicers fall back to the first filament if an object names one that the printer lacks.
  if (filament == 0 || (filament > colours_.size() && !colours_.empty())) filament = 1;
  const auto [known, is_new] = materials_.try_emplace(filament, static_cast<uint32_t>(context_.asset.materials.size()));
  if (!is_new) return known->second;
  const Rgba colour =
      parse_3mf_colour(colours_.empty() ? kStandIns[(filament - 1) % kStandIns.size()] : colours_[filament - 1]);
  context_.asset.materials.push_back(
      {.name = "Filament " + std::to_string(filament), .diffuse = srgb_to_linear(vec3(unpack_rgba(colour)))});
  ++context_.asset.statistics.materials;
  return known->second;
}

}  // namespace durer
