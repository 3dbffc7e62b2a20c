// Large models as they are drawn, kept on disk and mapped into memory. It never throws for an entry: one that cannot be
// read or written is just not there. Several programs may share a folder.
#pragma once

#include "formats/cache/provenance.h"
#include "renderer/scene/scene.h"

namespace durer {

class ModelCache {
 public:
  struct Limits {
    /// Room for about five scans of a hundred million triangles.
    uint64_t most_bytes = uint64_t{16} << 30;
    /// Fewer are read and simplified in about a second anyway.
    uint64_t fewest_primitives = 2'000'000;
    /// The cache never takes the last of a disk.
    uint64_t least_free_bytes = uint64_t{2} << 30;
  };

  explicit ModelCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// `files` are those that the model would be read through. Throws Cancelled.
  [[nodiscard]] std::optional<Model> find(const std::filesystem::path& model, FileSource& files, ThreadPool& pool,
                                          Progress& progress) const;
  [[nodiscard]] bool is_worth_keeping(const Asset& asset) const;
  /// Makes room by removing the least recently used. Returns the same model, mapped. Throws Cancelled.
  [[nodiscard]] std::optional<Model> keep(const std::filesystem::path& path, const Provenance& provenance,
                                          const Model& model, Progress& progress) const;

  [[nodiscard]] uint64_t bytes_used() const;
  /// Models that are open stay whole.
  void clear() const { trim_to(0); }

  Limits limits;

 private:
  [[nodiscard]] std::filesystem::path entry_of(const std::filesystem::path& model) const;
  void trim_to(uint64_t most_bytes) const;

  std::filesystem::path folder_;
};

}  // namespace durer
