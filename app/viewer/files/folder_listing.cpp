#include "app/viewer/files/folder_listing.h"

#include <algorithm>

#include <map>
#include "formats/files/files.h"
#include "formats/files/names.h"
#include "formats/load.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Returns a key for natural sorting: the name case-folded, with each run of digits padded to the same length.
std::string sorting_key(const std::filesystem::path& path) {
  constexpr size_t kDigits = 20;
  const std::string name = folded(display_name(path.filename()));
  std::string key;
  for (size_t i = 0; i < name.size(); ++i) {
    if (is_digit(name[i]) && (i == 0 || !is_digit(name[i - 1])))
      key.append(kDigits - std::min(std::min(name.find_first_not_of("0123456789", i), name.size()) - i, kDigits), '0');
    key += name[i];
  }
  return key + '\0' + utf8_of(path.filename());
}

}  // namespace

std::vector<FolderEntry> list_folder(const std::filesystem::path& folder) {
  std::vector<std::pair<std::string, FolderEntry>> keyed;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
    std::error_code ignored;
    const std::filesystem::path& path = entry->path();
    const FolderEntry listed{path, display_name(path.filename()), entry->is_directory(ignored)};
    const bool is_usable =
        is_model_name(path) || is_image_name(path) || is_sky_name(path) || extension_of(path) == ".zip";
    if (listed.name.starts_with('.') || !(listed.is_folder || is_usable)) continue;
    keyed.emplace_back((listed.is_folder ? "0" : is_model_name(path) ? "1" : "2") + sorting_key(path), listed);
  }
  std::sort(keyed.begin(), keyed.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<FolderEntry> entries;
  entries.reserve(keyed.size());
  for (auto& entry : keyed) entries.push_back(std::move(entry.second));
  return entries;
}

std::vector<std::filesystem::path> in_natural_order(std::vector<std::filesystem::path> paths) {
  std::map<std::pair<std::filesystem::path, std::string>, std::filesystem::path> keyed;
  for (const std::filesystem::path& path : paths) keyed.emplace(std::pair(path.parent_path(), sorting_key(path)), path);
  paths.clear();
  for (auto& [key, path] : keyed) paths.push_back(std::move(path));
  return paths;
}

std::vector<std::filesystem::path> models_beside(const std::filesystem::path& file) {
  std::vector<std::filesystem::path> models{file};
  for (const FolderEntry& entry : list_folder(file.parent_path())) {
    if (!entry.is_folder && is_model_name(entry.path)) models.push_back(entry.path);
  }
  return in_natural_order(std::move(models));
}

}  // namespace durer
