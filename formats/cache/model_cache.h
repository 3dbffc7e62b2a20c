// The disk cache of large models, which stores them as they are drawn and maps them into memory. It never throws for an
// entry: one that cannot be read or written is treated as missing. Several programs may share a folder.
#pragma once

#include "formats/cache/provenance.h"
#include "renderer/scene/scene.h"

namespace durer {

class ModelCache {
 public:
  struct Limits {
    /// This is room for about five scans of a hundred million triangles.
    uint64_t max_bytes = uint64_t{16} << 30;
    /// A smaller model is read and simplified in about a second anyway.
    uint64_t min_primitives = 2'000'000;
    /// The cache always leaves this much of the disk free.
    uint64_t min_free_bytes = uint64_t{2} << 30;
  };

  explicit ModelCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Returns the cached model if it is up to date. `files` is the source that the model would be read from. Throws
  /// Cancelled.
  [[nodiscard]] std::optional<Model> find(const std::filesystem::path& model, FileSource& files, ThreadPool& pool,
                                          Progress& progress) const;
  [[nodiscard]] bool is_worth_keeping(const Asset& asset) const;
  /// Stores a model, evicting the least recently used entries to make room. Returns the same model, memory-mapped.
  /// Throws Cancelled.
  [[nodiscard]] std::optional<Model> keep(const std::filesystem::path& path, const Provenance& provenance,
                                          const Model& model, Progress& progress) const;

  [[nodiscard]] uint64_t bytes_used() const;
  /// Removes all entries. Models that are open stay valid.
  void clear() const { trim_to(0); }

  Limits limits;

 private:
  [[nodiscard]] std::filesystem::path entry_of(const std::filesystem::path& model) const;
  void trim_to(uint64_t max_bytes) const;

  std::filesystem::path folder_;
};

}  // namespace durer
