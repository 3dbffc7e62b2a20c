// Writes OBJ, with an MTL file and its textures.
#include <cstdio>
#include <map>
#include "formats/export/writers.h"

namespace durer {
namespace {

void append_numbers(std::string& text, std::initializer_list<double> numbers, int digits = 6) {
  std::array<char, 40> number{};
  for (const double value : numbers)
    text.append(number.data(),
                static_cast<size_t>(std::snprintf(number.data(), number.size(), " %.*g", digits, value + 0.0)));
}

void append_line(std::string& text, const char* keyword, std::initializer_list<double> numbers) {
  append_numbers(text += keyword, numbers);
  text += '\n';
}

/// Other programs end a name at a space, or take a # or a backslash in it for syntax.
std::string obj_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return static_cast<unsigned char>(c) <= ' ' || c == '#' || c == '\\'; },
      '_');
  return name;
}

/// Returns the map whose coordinates become the part's one UV set.
TextureMap main_map_of(const ExportPart& part) {
  for (const TextureMap* map : {&part.material->diffuse_map, &part.material->normal_map, &part.material->emission_map,
                                &part.material->specular_map}) {
    if (part.shows(*map)) return *map;
  }
  return {};
}

class MtlWriter {
 public:
  explicit MtlWriter(ExportedFiles& files) : files_(files) {}

  const std::string& name_of(const ExportPart& part) {
    const Material& material = *part.material;
    const auto [entry, is_new] =
        names_.try_emplace(&material, obj_name(material.name.empty() ? "material" : material.name));
    if (!is_new) return entry->second;
    while (!used_names_.insert(entry->second).second) entry->second += "_" + std::to_string(names_.size());
    text += "\nnewmtl " + entry->second + '\n';
    for (const auto& [keyword, colour] :
         {std::pair{"Kd", material.diffuse}, {"Ks", material.specular}, {"Ke", material.emission}}) {
      const vec3 srgb = linear_to_srgb(colour);
      append_line(text, keyword, {srgb.r, srgb.g, srgb.b});
    }
    append_line(text, "Ns", {material.shininess});
    append_line(text, "Ni", {material.refractive_index});
    append_line(text, "d", {material.opacity});
    append_line(text, "illum", {static_cast<double>(material.illumination)});
    add_map("map_Kd", material.diffuse_map, part);
    add_map("map_Ks", material.specular_map, part);
    add_map("map_Ke", material.emission_map, part);
    add_map("norm", material.normal_map, part);
    if (material.opacity_map_coverage != Coverage::Opaque) add_map("map_d", material.opacity_map, part);
    if (material.pbr) add_pbr(*material.pbr, part);
    return entry->second;
  }

  std::string text = "# Exported by Durer\n";

 private:
  void add_pbr(const PbrMaterial& pbr, const ExportPart& part) {
    for (const auto& [keyword, value] : {std::pair{"Pr", &pbr.roughness}, {"Pm", &pbr.metallic}}) {
      append_line(text, keyword, {value->offset + value->factor});
      if (value->offset == 0 && value->factor > 0)
        add_map(std::string("map_") + keyword + " -imfchan " + "rgbm"[value->channel], value -> map, part);
    }
    if (pbr.has_layers() || pbr.occlusion.map) files_.losses.insert("occlusion maps and material extensions");
  }

  void add_map(const std::string& keyword, const TextureMap& map, const ExportPart& part) {
    if (!part.shows(map)) return;
    if (const TextureMap first = main_map_of(part); map.uv_set != first.uv_set || map.transform != first.transform) {
      files_.losses.insert("textures that have a second set of coordinates");
      return;
    }
    std::string& file = images_[map.texture.get()];
    if (file.empty()) {
      file = files_.name_companion("_" + std::to_string(images_.size()) +
                                   (map.texture->source_jpeg.empty() ? ".png" : ".jpg"));
      files_.companions.emplace_back(file, encoded_texture(*map.texture));
    }
    text += keyword + (map.sampler.wrap[0] == Wrap::Clamp ? " -clamp on " : " ") + file + '\n';
  }

  ExportedFiles& files_;
  std::map<const Material*, std::string> names_;
  std::set<std::string> used_names_;
  std::map<const Texture*, std::string> images_;
};

void append_obj_vertices(const ExportPart& part, int digits, std::string& text, const Progress& progress) {
  const TextureMap map = main_map_of(part);
  for (const uint32_t vertex : part.vertices) {
    progress.throw_if_cancelled();
    const dvec3 position = part.position(vertex);
    append_numbers(text += 'v', {position.x, position.y, position.z}, digits);
    if (const vec4 colour = unpack_rgba(part.colour(vertex)); part.has_colours())
      append_numbers(text, {colour.r, colour.g, colour.b}, 4);
    text += '\n';
    if (part.submesh->has_uv_set(map.uv_set)) append_line(text, "vt", {part.uv(vertex, map).x, part.uv(vertex, map).y});
    if (const vec3 normal = part.normal(vertex); part.has_normals)
      append_line(text, "vn", {normal.x, normal.y, normal.z});
  }
}

}  // namespace

void write_obj(const ExportParts& scene, ExportedFiles& files, const Progress& progress) {
  const std::string library = files.name_companion(".mtl");
  MtlWriter materials(files);
  std::string& text = files.model = "# Exported by Durer\nmtllib " + library + '\n';
  // These are the numbers of the next position, UV and normal.
  std::array<uint64_t, 3> first{1, 1, 1};
  const std::string* object = nullptr;
  for (const ExportPart& part : scene.parts) {
    if (object == nullptr || *object != part.name) text += "o " + obj_name(part.name) + '\n';
    object = &part.name;
    text += "usemtl " + materials.name_of(part) + '\n';
    append_obj_vertices(part, needs_doubles(scene.bounds) ? 15 : 9, text, progress);
    const size_t corners = part.corner_count();
    const bool has_uvs = part.submesh->has_uv_set(main_map_of(part).uv_set);
    const bool writes_uvs = has_uvs && corners > 1;
    const bool writes_normals = part.has_normals && corners == 3;
    for (size_t i = 0; i < part.indices.size(); ++i) {
      progress.throw_if_cancelled();
      if (i % corners == 0) text += "plf"[corners - 1];
      text += ' ' + std::to_string(first[0] + part.indices[i]);
      if (writes_uvs || writes_normals) text += '/' + (writes_uvs ? std::to_string(first[1] + part.indices[i]) : "");
      if (writes_normals) text += '/' + std::to_string(first[2] + part.indices[i]);
      if ((i + 1) % corners == 0) text += '\n';
    }
    const size_t count = part.vertices.size();
    first = {first[0] + count, first[1] + (has_uvs ? count : 0), first[2] + (part.has_normals ? count : 0)};
  }
  files.companions.emplace_back(library, std::move(materials.text));
}

}  // namespace durer
