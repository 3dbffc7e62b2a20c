#include "app/viewer/files/folder_listing.h"

#include <algorithm>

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

std::optional<std::filesystem::path> neighbour_of(const std::filesystem::path& file, int step) {
  std::vector<FolderEntry> others = list_folder(file.has_parent_path() ? file.parent_path() : ".");
  std::erase_if(others, [&](const FolderEntry& entry) {
    return entry.is_folder || !is_model_name(entry.path) || entry.path.filename() == file.filename();
  });
  if (others.empty()) return std::nullopt;
  const auto after = std::partition_point(
      others.begin(), others.end(),
      [key = sorting_key(file)](const FolderEntry& entry) { return sorting_key(entry.path) < key; });
  return others[(static_cast<size_t>(after - others.begin()) + (step < 0 ? others.size() - 1 : 0)) % others.size()]
      .path;
}

}  // namespace durer
