#include "engine/modes/prt/transfer_cache.h"

#include "formats/files/files.h"
#include "formats/prt/prt_file.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {

namespace fs = std::filesystem;

fs::path TransferCache::path_of(const Fingerprint& scene, const BakeOptions& options) const {
  uint64_t hash = hash_with(hash_with(scene.geometry, scene.materials), glm::floatBitsToUint(options.reach));
  hash = hash_with(hash_with(hash, static_cast<uint64_t>(options.samples)), static_cast<uint64_t>(options.bounces));
  return folder_ / (std::to_string(scene.order.size()) + "-" + std::to_string(hash) + ".prt");
}

std::vector<fs::path> TransferCache::files() const {
  std::vector<std::pair<fs::file_time_type, fs::path>> dated;
  std::error_code error;
  for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    std::error_code ignored;
    // A .part file is left by a write that was killed.
    if (entry->path().extension() == ".prt" || entry->path().extension() == ".part")
      dated.emplace_back(entry->last_write_time(ignored), entry->path());
  }
  std::sort(dated.rbegin(), dated.rend());
  std::vector<fs::path> paths;
  paths.reserve(dated.size());
  for (const auto& file : dated) paths.push_back(file.second);
  return paths;
}

bool TransferCache::may_hold(uint64_t triangles) const {
  const std::vector<fs::path> paths = files();
  return std::any_of(paths.begin(), paths.end(), [start = std::to_string(triangles) + "-"](const fs::path& path) {
    return utf8_of(path.filename()).starts_with(start);
  });
}

bool TransferCache::holds(const Fingerprint& scene, const BakeOptions& options) const {
  std::error_code ignored;
  return fs::exists(path_of(scene, options), ignored);
}

std::optional<Transfer> TransferCache::find(const Fingerprint& scene, const BakeOptions& options) const {
  const fs::path path = path_of(scene, options);
  try {
    Transfer transfer = decode_prt(read_whole_file(path), display_name(path), scene);
    std::error_code ignored;
    fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
    return transfer;
  } catch (const FileError&) {
    return std::nullopt;
  }
}

void TransferCache::store(const Fingerprint& scene, const BakeOptions& options, const Transfer& transfer) const {
  const std::string bytes = encode_prt(transfer, scene);
  if (bytes.size() > max_bytes_) return;
  std::error_code error;
  fs::create_directories(folder_, error);
  try {
    write_file(path_of(scene, options), bytes);
  } catch (const FileError&) {
    return;
  }
  uint64_t total = 0;
  for (const fs::path& path : files()) {
    const uint64_t size = fs::file_size(path, error);
    if (!error && (total += size) > max_bytes_) fs::remove(path, error);
  }
}

}  // namespace durer
