#include "formats/choosing.h"

#include <algorithm>
#include <deque>
#include <tuple>

#include "formats/table.h"

namespace durer {
namespace {

namespace fs = std::filesystem;

class Candidates {
 public:
  void offer(const fs::path& path, uint64_t size) {
    constexpr int kArchiveRank = kPlainRank + 1;
    const std::string extension = model_extension_of(path);
    const Format* format = format_with_extension(extension);
    if (utf8_of(path.filename()).starts_with('.') || (format == nullptr && extension != ".zip")) return;
    found_.emplace_back(format != nullptr ? format->folder_rank : kArchiveRank, ~size, path);
  }

  std::vector<fs::path> in_order() && {
    std::sort(found_.begin(), found_.end());
    std::vector<fs::path> paths;
    for (auto& [rank, smallness, path] : found_) paths.push_back(std::move(path));
    return paths;
  }

 private:
  std::vector<std::tuple<int, uint64_t, fs::path>> found_;
};

}  // namespace

std::vector<fs::path> models_in_folder(const fs::path& folder) {
  // The search is bounded, because the folder may be a home folder that contains everything else.
  constexpr int kDeepest = 4;
  constexpr size_t kMaxEntries = 20'000;
  Candidates candidates;
  size_t seen = 0;
  for (std::deque<std::pair<fs::path, int>> folders{{folder, 0}}; !folders.empty(); folders.pop_front()) {
    const auto [path, depth] = folders.front();
    std::error_code error;
    for (fs::directory_iterator entry(path, error); !error && entry != fs::directory_iterator() && ++seen < kMaxEntries;
         entry.increment(error)) {
      std::error_code ignored;
      if (entry->is_regular_file(ignored)) candidates.offer(entry->path(), entry->file_size(ignored));
      if (depth < kDeepest && entry->is_directory(ignored) && !entry->is_symlink(ignored) &&
          !utf8_of(entry->path().filename()).starts_with('.'))
        folders.emplace_back(entry->path(), depth + 1);
    }
  }
  return std::move(candidates).in_order();
}

std::vector<fs::path> models_in_archive(const ZipArchive& archive) {
  Candidates candidates;
  for (const ZipArchive::Entry& entry : archive.entries()) {
    if (extension_of(path_from_utf8(entry.name)) != ".scene") candidates.offer(archive.path_of(entry), entry.size);
  }
  return std::move(candidates).in_order();
}

}  // namespace durer
