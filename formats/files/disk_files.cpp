#include "formats/files/disk_files.h"

#include <algorithm>
#include <deque>

#include <utility>
#include "formats/files/names.h"

namespace durer {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// Kernel files look like regular files, and merely listing an automounter's folder contacts a host.
bool is_off_limits(const fs::path& absolute) {
  const std::string text = utf8_of(absolute.lexically_normal()) + '/';
  if (text.starts_with("/dev/shm/")) return false;
  const auto roots = {"/dev/", "/proc/", "/sys/", "/net/", "/Network/", "/afs/", "/smb/"};
  return std::any_of(roots.begin(), roots.end(), [&](const char* root) { return text.starts_with(root); });
}

bool is_usable(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error) && !is_off_limits(fs::canonical(path, error));
}

std::vector<fs::directory_entry> entries_of(const fs::path& folder) {
  constexpr size_t kMaxEntries = 500'000;
  std::vector<fs::directory_entry> entries;
  std::error_code error;
  for (fs::directory_iterator it(folder, error);
       !error && it != fs::directory_iterator() && entries.size() < kMaxEntries; it.increment(error)) {
    entries.push_back(*it);
  }
  // The system's order differs between machines, and the first match wins.
  std::sort(entries.begin(), entries.end());
  return entries;
}

std::vector<std::string> components_of(const std::string& spelling) {
  std::vector<std::string> components;
  for (const std::string_view part : split(spelling, '/')) {
    if (!part.empty() && part != ".") components.emplace_back(part);
  }
  return components;
}

bool is_texture_folder(const fs::path& folder) {
  const std::string name = to_lower(utf8_of(folder.filename()));
  return name == "textures" || name == "texture" || name == "tex" || name == "maps" || name == "images" ||
         name == "materials";
}

}  // namespace

void DiskFiles::Index::add(const Path& path) {
  // An archive from Windows may have been unpacked with its names still in a legacy code page.
  const std::string name = utf8_of(path.filename());
  for (const std::string& reading : is_utf8(name) ? std::vector{name} : readings_of(name)) {
    exact.emplace(reading, path);
    loose.emplace(loose_form(reading), path);
  }
}

const fs::path* DiskFiles::Index::find(const std::string& name) const {
  if (const auto found = exact.find(name); found != exact.end()) return &found->second;
  const auto found = loose.find(loose_form(name));
  return found == loose.end() ? nullptr : &found->second;
}

std::vector<std::filesystem::path> DiskFiles::sources() const {
  std::vector<Path> paths = found_;
  paths.push_back(model_);
  return paths;
}

DiskFiles::DiskFiles(const Path& model, std::span<const Path> supplements)
    : model_(model), model_folder_(folder_of(model)) {
  for (const Path& path : supplements) supplements_.add(path);
}

const DiskFiles::Index& DiskFiles::listing_of(const Path& folder) {
  const auto [listing, is_new] = listings_.try_emplace(folder);
  std::error_code error;
  if (is_new && !is_off_limits(fs::absolute(folder, error))) {
    for (const fs::directory_entry& entry : entries_of(folder)) listing->second.add(entry.path());
  }
  return listing->second;
}

/// Follows a path only through entries that folders list, so that a name such as CON or //host never reaches the
/// system.
std::optional<fs::path> DiskFiles::follow(Path folder, std::span<const std::string> components) {
  for (const std::string& component : components) {
    if (component == "..") {
      folder /= "..";
    } else if (const Path* next = listing_of(folder).find(component)) {
      folder = *next;
    } else {
      return std::nullopt;
    }
  }
  if (!is_usable(folder)) return std::nullopt;
  return folder;
}

std::optional<fs::path> DiskFiles::find_as_written(const std::string& spelling, const Path& folder) {
  if (spelling.starts_with("//")) return std::nullopt;
  const std::vector<std::string> components = components_of(spelling);
  if (spelling.starts_with('/')) return follow("/", components);
  const bool has_drive = spelling.size() > 2 && spelling.compare(1, 2, ":/") == 0;
  if (has_drive && Path(spelling.substr(0, 3)).is_absolute())
    return follow(spelling.substr(0, 3), std::span(components).subspan(1));
  return follow(folder, components);
}

std::optional<fs::path> DiskFiles::find_by_tail(const std::string& spelling, const Path& folder) {
  const std::vector<std::string> components = components_of(spelling);
  for (size_t first = 0; first < components.size(); ++first) {
    if (auto found = follow(folder, std::span(components).subspan(first))) return found;
  }
  return std::nullopt;
}

const DiskFiles::Index& DiskFiles::files_nearby() {
  // The search is bounded, because the model may be in a home folder that contains everything else.
  constexpr int kDeepest = 3;
  constexpr size_t kMaxEntries = 20'000;
  if (nearby_) return *nearby_;
  Index& index = nearby_.emplace();
  std::deque<std::pair<Path, int>> folders{{model_folder_, 0}};
  // Download sites put the model in source/ and its images in textures/ beside that.
  for (const fs::directory_entry& entry : entries_of(model_folder_ / "..")) {
    if (is_texture_folder(entry.path())) folders.emplace_back(entry.path(), kDeepest - 1);
  }
  std::error_code error;
  for (size_t seen = 0; !folders.empty() && seen < kMaxEntries; folders.pop_front()) {
    const auto [folder, depth] = folders.front();
    if (is_off_limits(fs::absolute(folder, error))) continue;
    for (const fs::directory_entry& entry : entries_of(folder)) {
      ++seen;
      if (entry.is_symlink(error) || !entry.is_directory(error)) {
        index.add(entry.path());
      } else if (depth < kDeepest && !utf8_of(entry.path().filename()).starts_with('.')) {
        folders.emplace_back(entry.path(), depth + 1);
      }
    }
  }
  return index;
}

std::optional<fs::path> DiskFiles::find(std::string_view written, const Path& named_in) {
  std::optional<Path> path = search(written, named_in);
  if (path) found_.push_back(*path);
  return path;
}

std::optional<fs::path> DiskFiles::search(std::string_view written, const Path& named_in) {
  constexpr size_t kLongestName = 4096;
  if (written.size() > kLongestName) return std::nullopt;
  const std::vector<std::string> spellings = spellings_of(written);
  for (const auto method : {&DiskFiles::find_as_written, &DiskFiles::find_by_tail}) {
    for (const Path& folder : {folder_of(named_in), model_folder_}) {
      for (const std::string& spelling : spellings) {
        if (auto found = (this->*method)(spelling, folder)) return found;
      }
    }
  }
  for (const std::string& spelling : spellings) {
    const std::string name = spelling.substr(spelling.rfind('/') + 1);
    for (const Index* index : {&std::as_const(supplements_), &files_nearby()}) {
      if (const Path* found = index->find(name); found != nullptr && is_usable(*found)) return *found;
    }
  }
  for (const std::string& spelling : spellings) missing_.push_back(spelling.substr(spelling.rfind('/') + 1));
  return std::nullopt;
}

}  // namespace durer
