#pragma once

#include "formats/files/file_source.h"
#include "formats/files/warnings.h"
#include "formats/vrml/vrml_tree.h"
#include "renderer/core/progress.h"

namespace durer {

/// Reads a scene's own file, and once each the local files that it names.
class VrmlFiles {
 public:
  /// Files may include each other this deep.
  static constexpr size_t kDeepest = 16;

  VrmlFiles(FileSource& files, Warnings& warnings, Progress& progress);
  VrmlFiles(const VrmlFiles&) = delete;
  VrmlFiles& operator=(const VrmlFiles&) = delete;

  /// Throws FileError.
  const VrmlFile& read(const std::filesystem::path& path, Progress& progress);
  /// Returns null if the URL names no local file. A file that cannot be read also gets a warning.
  const VrmlFile* open(std::string_view url, const VrmlFile& from);

 private:
  FileSource& files_;
  Warnings& warnings_;
  Progress& progress_;
  VrmlTree tree_;
  std::map<std::filesystem::path, VrmlFile> known_;
  size_t depth_ = 0;
};

}  // namespace durer
