// Where the system wants a program's own files. The folders may not exist yet; with no home, there are none.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace durer::platform {

std::optional<std::filesystem::path> home_folder();
std::optional<std::filesystem::path> settings_folder();
std::optional<std::filesystem::path> cache_folder();
/// The user's own, or failing that the home folder or the current one.
std::filesystem::path pictures_folder();

/// The system's fonts that may have Chinese, Japanese, Korean and other scripts.
std::vector<std::filesystem::path> fallback_fonts();

}  // namespace durer::platform
