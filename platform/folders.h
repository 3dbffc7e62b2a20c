// Where the system wants a program's own files. The folders may not exist yet; with no home, there are none.
#pragma once

#include <filesystem>
#include <optional>

namespace durer::platform {

std::optional<std::filesystem::path> home_folder();
std::optional<std::filesystem::path> settings_folder();
std::optional<std::filesystem::path> cache_folder();

}  // namespace durer::platform
