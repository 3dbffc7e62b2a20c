// The disk cache of the window's PRT bakes. It never throws for a file: one that cannot be read or written is treated
// as missing.
#pragma once

#include <filesystem>

#include "renderer/lighting/bake.h"
#include "renderer/lighting/fingerprint.h"

namespace durer {

class TransferCache {
 public:
  static constexpr uint64_t kUsualLimit = uint64_t{1} << 30;

  explicit TransferCache(std::filesystem::path folder, uint64_t max_bytes = kUsualLimit)
      : folder_(std::move(folder)), max_bytes_(max_bytes) {}

  /// Returns true if any entry has this many triangles. That is much cheaper to test than a fingerprint.
  [[nodiscard]] bool may_hold(uint64_t triangles) const;
  [[nodiscard]] bool holds(const Fingerprint& scene, const BakeOptions& options) const;
  [[nodiscard]] std::optional<Transfer> find(const Fingerprint& scene, const BakeOptions& options) const;
  /// Stores a bake, and then removes the least recently used bakes until the rest fit the limit.
  void store(const Fingerprint& scene, const BakeOptions& options, const Transfer& transfer) const;

 private:
  [[nodiscard]] std::filesystem::path path_of(const Fingerprint& scene, const BakeOptions& options) const;
  /// Lists the cache's files, the most recently used first.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

  std::filesystem::path folder_;
  uint64_t max_bytes_;
};

}  // namespace durer
