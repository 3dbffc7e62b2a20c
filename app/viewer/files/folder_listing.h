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

/// Returns the next model in the file's folder, or the previous one if `step` is -1, wrapping at the ends. Returns
/// nothing if there is no other.
std::optional<std::filesystem::path> neighbour_of(const std::filesystem::path& file, int step);

}  // namespace durer
