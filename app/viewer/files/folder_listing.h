#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace durer {

struct FolderEntry {
  std::filesystem::path path;
  std::string name;  ///< The name is safe to display.
  bool is_folder = false;
};

/// Lists the subfolders and then the files that Durer can use, in natural order (part2 before Part10). Hidden entries
/// are omitted.
std::vector<FolderEntry> list_folder(const std::filesystem::path& folder);

std::vector<std::filesystem::path> in_natural_order(std::vector<std::filesystem::path> paths);

/// Lists the models in the file's folder in natural order. The file itself is included, whatever its name is.
std::vector<std::filesystem::path> models_beside(const std::filesystem::path& file);

}  // namespace durer
