#include "formats/table.h"

#include <algorithm>

#include "formats/gltf/gltf_reader.h"
#include "formats/obj/obj_reader.h"
#include "formats/ply/ply_reader.h"
#include "formats/scene_list/scene_list_reader.h"
#include "formats/stl/stl_reader.h"
#include "formats/text/sniff.h"

namespace durer {
namespace {

// cmake/Formats.cmake reads the four strings of each row, for the packages. Probes are tried in this order, the surest
// first; the last row also takes text that nothing else does.
constexpr std::array kFormats{
    Format{"STL", "STL 3D model", "stl", "model/stl model/x.stl-ascii model/x.stl-binary", is_stl, read_stl},
    Format{"GLB", "Binary glTF model", "glb vrm", "model/gltf-binary", is_glb, read_gltf},
    Format{"glTF", "glTF model", "gltf", "model/gltf+json", is_gltf, read_gltf},
    Format{"PLY", "PLY 3D model", "ply", "model/x-ply", is_ply, read_ply},
    Format{"scene list", "Durer scene list", "scene", "application/x-durer-scene", is_scene_list, nullptr,
           read_scene_list},
    Format{"OBJ", "OBJ 3D model", "obj", "model/obj", is_obj, read_obj},
};

const Format* format_by_extension(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  for (const Format& format : kFormats) {
    for (const std::string_view own : split(format.extensions, ' ')) {
      if (extension == "." + std::string(own)) return &format;
    }
  }
  return nullptr;
}

}  // namespace

std::span<const Format> all_formats() { return kFormats; }

const Format& format_of(const std::filesystem::path& path, const FileStart& start) {
  for (const Format& format : kFormats) {
    if (format.probe(start)) return format;
  }
  if (const Format* named = format_by_extension(path)) return *named;
  if (const auto content = describe_content(start.bytes.substr(0, 1024)))
    throw WrongFormat(display_name(path), "it is " + *content);
  return kFormats.back();
}

std::vector<std::string> model_extensions() {
  std::vector<std::string> extensions;
  for (const Format& format : kFormats) {
    for (const std::string_view extension : split(format.extensions, ' ')) extensions.emplace_back(extension);
  }
  return extensions;
}

std::string format_names() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.emplace_back(format.name);
  std::sort(names.begin(), names.end(), [](const auto& a, const auto& b) { return to_lower(a) < to_lower(b); });
  const std::string last = names.back();
  names.pop_back();
  return join(names, ", ") + " and " + last;
}

std::string extension_of(const std::filesystem::path& path) { return to_lower(utf8_of(path.extension())); }

bool is_model_name(const std::filesystem::path& path) { return format_by_extension(path) != nullptr; }

}  // namespace durer
