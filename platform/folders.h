// The system's folders for a program's files. They may not exist yet, and there are none if there is no home folder.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace durer::platform {

std::optional<std::filesystem::path> home_folder();
std::optional<std::filesystem::path> settings_folder();
std::optional<std::filesystem::path> cache_folder();
/// Returns the user's Images folder, or else the home folder or the current folder.
std::filesystem::path pictures_folder();

/// Lists the system's fonts that may have Chinese, Japanese, Korean and other scripts.
std::vector<std::filesystem::path> fallback_fonts();

}  // namespace durer::platform
