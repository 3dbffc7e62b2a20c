// The interface of a mode whose precomputed lighting is worth storing in files.
#pragma once

#include "engine/core/precomputed_lighting.h"

namespace durer {

class BakeStorage {
 public:
  virtual ~BakeStorage() = default;

  /// Both methods throw FileError. Loading also throws LimitExceeded.
  [[nodiscard]] virtual std::shared_ptr<const PrecomputedLighting> load(const RenderRequest& request,
                                                                        const std::filesystem::path& path,
                                                                        ThreadPool& pool, Progress& progress) const = 0;
  virtual void save(const PrecomputedLighting& precomputed, const std::filesystem::path& path,
                    Progress& progress) const = 0;

  /// A quick test that returns false if the cache folder certainly has no bake of the scene.
  [[nodiscard]] virtual bool may_be_cached(const Scene& scene, const std::filesystem::path& cache) const = 0;
  /// Returns true if the cache folder has a bake that the request would use. Throws LimitExceeded.
  [[nodiscard]] virtual bool is_cached(const RenderRequest& request, const std::filesystem::path& cache,
                                       ThreadPool& pool, Progress& progress) const = 0;
};

}  // namespace durer
