#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace durer {

struct FolderEntry {
  std::filesystem::path path;
  std::string name;  ///< fit to show
  bool is_folder = false;
};

/// Its folders, then the files that Durer can use, as people sort them: part2 before Part10. Hidden ones are left out.
std::vector<FolderEntry> list_folder(const std::filesystem::path& folder);

/// The next model in the file's folder or, with a `step` of -1, the one before, going round at the ends. None if there
/// is no other.
std::optional<std::filesystem::path> neighbour_of(const std::filesystem::path& file, int step);

}  // namespace durer
