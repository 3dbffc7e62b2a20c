#include "formats/cache/model_cache.h"

#include <algorithm>
#include <random>

#include "formats/cache/model_codec.h"
#include "renderer/core/hash.h"

namespace durer {
namespace {

namespace fs = std::filesystem;

constexpr const char* kEntryEnding = ".durer-model";
constexpr const char* kPartEnding = ".durer-part";

struct CacheFile {
  fs::file_time_type used;
  uint64_t size;
  fs::path path;
};

/// Lists the cache's files, the most recently used first. No other file in the folder is ever touched.
std::vector<CacheFile> cache_files_in(const fs::path& folder) {
  std::vector<CacheFile> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    std::error_code gone;
    const CacheFile file{entry->last_write_time(gone), entry->file_size(gone), entry->path()};
    if (!gone && (file.path.extension() == kEntryEnding || file.path.extension() == kPartEnding)) files.push_back(file);
  }
  std::sort(files.begin(), files.end(), [](const CacheFile& a, const CacheFile& b) { return a.used > b.used; });
  return files;
}

/// Deletes a partly written entry, unless it has been renamed.
struct PartFile {
  fs::path path;

  ~PartFile() {
    std::error_code ignored;
    fs::remove(path, ignored);
  }
};

}  // namespace

fs::path ModelCache::entry_of(const fs::path& model) const {
  std::error_code ignored;
  return folder_ /
         (std::to_string(hash_with(0, utf8_of(fs::absolute(model, ignored).lexically_normal()))) + kEntryEnding);
}

std::optional<Model> ModelCache::find(const fs::path& model, FileSource& files, ThreadPool& pool,
                                      Progress& progress) const {
  const fs::path path = entry_of(model);
  try {
    EntryReader entry(path);
    if (!read_provenance(entry).still_holds(files)) return std::nullopt;
    progress.begin_stage("Verifying the cached model", 1);
    entry.verify(pool, progress);
    std::error_code ignored;
    fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
    return read_model(entry);
  } catch (const BadEntry&) {
    return std::nullopt;
  }
}

bool ModelCache::is_worth_keeping(const Asset& asset) const {
  uint64_t stored = 0;
  for (const auto& mesh : asset.meshes) stored += mesh->total_primitives();
  return !asset.animation && stored >= limits.min_primitives;
}

std::optional<Model> ModelCache::keep(const fs::path& path, const Provenance& provenance, const Model& model,
                                      Progress& progress) const {
  try {
    progress.begin_stage("Writing the model cache", 1);
    EntryWriter counter({}, 0, progress);
    write_entry(counter, provenance, model);
    if (counter.size() > limits.max_bytes) return std::nullopt;
    std::error_code error;
    fs::create_directories(folder_, error);
    fs::remove(entry_of(path), error);
    trim_to(limits.max_bytes - counter.size());
    if (fs::space(folder_, error).available < counter.size() + limits.min_free_bytes) return std::nullopt;

    const PartFile part{folder_ / (std::to_string(std::random_device()()) + kPartEnding)};
    EntryWriter writer(part.path, counter.size(), progress);
    write_entry(writer, provenance, model);
    // The file is mapped before it gets its final name, under which another program could replace it.
    EntryReader entry(part.path);
    fs::rename(part.path, entry_of(path), error);
    read_provenance(entry);
    return read_model(entry);
  } catch (const BadEntry&) {
    return std::nullopt;
  }
}

uint64_t ModelCache::bytes_used() const {
  uint64_t total = 0;
  for (const CacheFile& file : cache_files_in(folder_)) total += file.size;
  return total;
}

void ModelCache::trim_to(uint64_t max_bytes) const {
  // A partial file that has not grown for this long was left by a killed process.
  constexpr std::chrono::minutes kLongestPause{10};
  uint64_t total = 0;
  for (const CacheFile& file : cache_files_in(folder_)) {
    const bool is_left_over =
        file.path.extension() == kPartEnding && file.used + kLongestPause < fs::file_time_type::clock::now();
    std::error_code ignored;
    if (is_left_over || (total += file.size) >= max_bytes) fs::remove(file.path, ignored);
  }
}

}  // namespace durer
