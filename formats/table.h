// The table of formats. To add a format, add a folder here and a row in table.cpp.
#pragma once

#include <span>

#include "formats/reader/format.h"
#include "renderer/scene/scene.h"

namespace durer {

struct Helper;

/// Says whether a format's files are ZIP containers. Any other ZIP file is opened as an archive of models.
struct Container {
  bool may_be_zip = false;
  /// If this is not null, a ZIP file with this entry has this format, whatever its name is.
  const char* marker = nullptr;
};

/// When a folder or an archive has several models, the one with the lowest rank opens, and then the largest file.
/// Formats that keep more of the author's work have lower ranks. This rank is for those that hold little but geometry.
inline constexpr int kPlainRank = 100;

/// Engineering formats hold CAD models, buildings and prints, which the window shows with feature edges.
enum class Domain { Graphics, Engineering };

struct Format {
  const char* name;
  const char* description;
  /// Both lists are separated by spaces, with the usual value first.
  const char* extensions;
  const char* media_types;
  Domain domain;
  int folder_rank;
  Container container;
  /// Returns true if the content is certainly of this format. It is null if the format has no signature.
  bool (*probe)(const FileStart&);
  /// A format has one of these three: Durer reads it, a helper program does, or it lists other files.
  AssetReader* read = nullptr;
  const Helper* helper = nullptr;
  Scene (*read_list)(const std::filesystem::path&, ModelLoader&) = nullptr;

  /// Reads a file of any format but a list.
  Asset read_asset(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) const;
  /// Returns false if the format's helper is not installed.
  [[nodiscard]] bool is_available() const;
};

std::span<const Format> all_formats();

/// Identifies a format by content, and then by extension. Unrecognised text is treated as OBJ. Throws WrongFormat.
const Format& format_of(const std::filesystem::path& path, const FileStart& start);

/// Lists the extensions of every format, without their dots.
std::vector<std::string> model_extensions();
/// Returns the names of the available formats, such as "OBJ, STL and PLY".
std::string format_names();

/// Returns a path's extension, with its dot and in lower case.
std::string extension_of(const std::filesystem::path& path);
/// Returns the extension that names a model's format, which for "scan.ply.gz" is ".ply".
std::string model_extension_of(const std::filesystem::path& path);
/// Returns the format of an extension in the form that extension_of() gives, or null.
const Format* format_with_extension(std::string_view extension);
/// Returns the format that Asset::format names, or null.
const Format* format_named(std::string_view name);
/// Returns true if the extension is that of a model or a scene list.
bool is_model_name(const std::filesystem::path& path);

}  // namespace durer
