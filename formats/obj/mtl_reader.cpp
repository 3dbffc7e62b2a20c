#include "formats/obj/mtl_reader.h"

#include <tiny_obj_loader.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/obj/mtl_map.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

/// A numeric statement: its keyword as tinyobjloader spells it, and how its value is fetched from tinyobjloader.
struct Value {
  const char* keyword;
  bool is_colour;
  void (*fetch)(const tinyobj::material_t& from, MtlMaterial& to);
};

float narrow(double value) { return std::isnan(value) ? 0 : static_cast<float>(std::clamp(value, -1e30, 1e30)); }
vec3 narrow(const double* rgb) { return {narrow(rgb[0]), narrow(rgb[1]), narrow(rgb[2])}; }

const std::map<std::string, Value>& values_by_keyword() {
  using From = const tinyobj::material_t&;
  static const std::map<std::string, Value> kValues{
      {"ka", {"Ka", true, [](From from, MtlMaterial& to) { to.ambient = narrow(from.ambient); }}},
      {"kd", {"Kd", true, [](From from, MtlMaterial& to) { to.diffuse = narrow(from.diffuse); }}},
      {"ks", {"Ks", true, [](From from, MtlMaterial& to) { to.specular = narrow(from.specular); }}},
      {"ke", {"Ke", true, [](From from, MtlMaterial& to) { to.emission = narrow(from.emission); }}},
      {"tf", {"Tf", true, [](From from, MtlMaterial& to) { to.transmission = narrow(from.transmittance); }}},
      {"ns", {"Ns", false, [](From from, MtlMaterial& to) { to.shininess = narrow(from.shininess); }}},
      {"ni", {"Ni", false, [](From from, MtlMaterial& to) { to.refractive_index = narrow(from.ior); }}},
      {"d", {"d", false, [](From from, MtlMaterial& to) { to.dissolve = narrow(from.dissolve); }}},
      {"tr", {"Tr", false, [](From from, MtlMaterial& to) { to.transparency = narrow(1 - from.dissolve); }}},
      {"illum", {"illum", false, [](From from, MtlMaterial& to) { to.illumination = from.illum; }}},
      {"pr", {"Pr", false, [](From from, MtlMaterial& to) { to.roughness = narrow(from.roughness); }}},
      {"pm", {"Pm", false, [](From from, MtlMaterial& to) { to.metallic = narrow(from.metallic); }}},
      {"ps", {"Ps", false, [](From from, MtlMaterial& to) { to.sheen = narrow(from.sheen); }}},
      {"pc", {"Pc", false, [](From from, MtlMaterial& to) { to.clearcoat = narrow(from.clearcoat_thickness); }}},
      {"pcr",
       {"Pcr", false, [](From from, MtlMaterial& to) { to.clearcoat_roughness = narrow(from.clearcoat_roughness); }}},
      // This statement is our own extension, which tinyobjloader keeps as text.
      {"translucency",
       {"translucency", false,
        [](From from, MtlMaterial& to) {
          to.translucency = narrow(parse_number(from.unknown_parameter.at("translucency")).value_or(0));
        }}},
  };
  return kValues;
}

const std::map<std::string, MapSlot>& slots_by_keyword() {
  static const std::map<std::string, MapSlot> kSlots{
      {"map_kd", MapSlot::Diffuse},   {"map_ka", MapSlot::Ambient},    {"map_ks", MapSlot::Specular},
      {"map_ke", MapSlot::Emission},  {"map_d", MapSlot::Opacity},     {"map_opacity", MapSlot::Opacity},
      {"bump", MapSlot::Bump},        {"map_bump", MapSlot::Bump},     {"norm", MapSlot::Normal},
      {"map_kn", MapSlot::Normal},    {"map_normal", MapSlot::Normal}, {"map_norm", MapSlot::Normal},
      {"map_pr", MapSlot::Roughness}, {"map_pm", MapSlot::Metallic},
  };
  return kSlots;
}

bool is_mtl_keyword(std::string_view word) {
  const std::string lower = to_lower(word);
  return lower == "newmtl" || lower.starts_with("map_") ||
         values_by_keyword().count(lower) + slots_by_keyword().count(lower) > 0;
}

class MtlReader {
 public:
  MtlReader(const std::filesystem::path& path, Warnings& warnings)
      : path_(path), file_(display_name(path)), warnings_(warnings) {}

  void read_line(std::string_view rest, uint64_t line) {
    const std::string_view whole = rest;
    const std::string keyword = to_lower(trim(with_plain_spaces(take_word(rest))));
    if (keyword.find(' ') != std::string::npos) return read_line(with_plain_spaces(whole), line);
    if (keyword == "newmtl") {
      finish_material();
      MtlMaterial& material = materials_.emplace_back();
      material.name = trim(rest);
      material.library = path_;
      material.line = line;
    } else if (materials_.empty()) {
      return;
    } else if (const auto value = values_by_keyword().find(keyword); value != values_by_keyword().end()) {
      read_value(value->second, rest, line);
    } else if (const auto slot = slots_by_keyword().find(keyword); slot != slots_by_keyword().end()) {
      MtlMap map = parse_map_arguments(rest);
      map.slot = slot->second;
      map.line = line;
      if (!map.file.empty() && map.file != ".") materials_.back().maps.push_back(std::move(map));
    }
  }

  std::vector<MtlMaterial> finish() && {
    finish_material();
    return std::move(materials_);
  }

 private:
  void read_value(const Value& value, std::string_view arguments, uint64_t line) {
    if (trim(arguments).starts_with("-halo")) take_word(arguments);
    std::vector<std::string> numbers = mended_numbers(arguments).numbers;
    if (numbers.empty() || (value.is_colour && numbers.size() == 2)) {
      warnings_.add(
          "mtl value", file_, line,
          std::string(value.keyword) + " is skipped, as its value cannot be read: " + in_quotes(trim(arguments)));
      return;
    }
    numbers.resize(value.is_colour ? 3 : 1, std::string(numbers.front()));  // A single number is a grey.
    statements_.append(value.keyword).append(" ").append(join(numbers, " ")).append("\n");
    stated_.insert(&value);
  }

  /// Materials are parsed one at a time, because tinyobjloader's record for each takes several kilobytes.
  void finish_material() {
    if (stated_.empty()) return;
    std::map<std::string, int> names;
    std::vector<tinyobj::material_t> parsed;
    std::string ignored;
    const std::string text = "newmtl m\n" + statements_;
    tinyobj::LoadMtl(&names, &parsed, open_memory(text).get(), &ignored, &ignored);
    for (const Value* value : stated_) value->fetch(parsed.back(), materials_.back());
    statements_.clear();
    stated_.clear();
  }

  const std::filesystem::path& path_;
  std::string file_;
  Warnings& warnings_;
  std::vector<MtlMaterial> materials_;
  std::string statements_;
  std::set<const Value*> stated_;
};

}  // namespace

const MtlMap* MtlMaterial::map(MapSlot slot) const {
  const auto found = std::find_if(maps.rbegin(), maps.rend(), [slot](const MtlMap& map) { return map.slot == slot; });
  return found == maps.rend() ? nullptr : &*found;
}

std::vector<MtlMaterial> read_mtl(std::istream& stream, const std::filesystem::path& path, Warnings& warnings) {
  const std::string file = display_name(path);
  if (size_of(stream) > kLargestMaterialFile) {
    throw FileError(file, "it is larger than the limit of " + std::to_string(kLargestMaterialFile >> 30) + " GiB");
  }
  if (const auto content = describe_content(first_bytes(stream, 1024))) throw FileError(file, "it is " + *content);
  MtlReader reader(path, warnings);
  TextBlocks blocks(stream, file, 1 << 20);
  uint64_t lines_before = 0;
  for (std::string block; blocks.next(block);) {
    Lines lines(block, is_mtl_keyword);
    for (std::string_view line; lines.next(line);) reader.read_line(line, lines_before + lines.number());
    lines_before += lines.count();
  }
  return std::move(reader).finish();
}

}  // namespace durer
