// The table of formats. A new one is a folder here and a row in table.cpp.
#pragma once

#include <span>

#include "formats/format.h"
#include "renderer/scene/scene.h"

namespace durer {

class SceneLoader;
struct Helper;

struct Format {
  const char* name;
  const char* description;
  /// Each is separated by spaces, with the usual one first.
  const char* extensions;
  const char* media_types;
  /// Whether the content is surely of this format. Null if it cannot tell.
  bool (*probe)(const FileStart&);
  /// A format has one of these three: Durer reads it, a helper program does, or it lists other files.
  AssetReader* read = nullptr;
  const Helper* helper = nullptr;
  Scene (*read_list)(const std::filesystem::path&, SceneLoader&) = nullptr;

  /// For any but a list.
  Asset read_asset(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) const;
  /// False where its helper is not installed.
  [[nodiscard]] bool is_available() const;
};

std::span<const Format> all_formats();

/// By content first, then by extension; text of no known kind is taken for OBJ. Throws WrongFormat.
const Format& format_of(const std::filesystem::path& path, const FileStart& start);

/// Of every format, without their dots.
std::vector<std::string> model_extensions();
/// Such as "OBJ, STL and PLY".
std::string format_names();

/// With its dot, in lower case.
std::string extension_of(const std::filesystem::path& path);
/// As extension_of() gives it. Null if there is none.
const Format* format_with_extension(std::string_view extension);
/// By its extension. Scene lists count as models.
bool is_model_name(const std::filesystem::path& path);

}  // namespace durer
