// Loads and saves the PRT mode's precomputed lighting as .prt files.
#pragma once

#include "engine/core/bake_storage.h"
#include "renderer/lighting/bake.h"

namespace durer {

class PrtFiles final : public BakeStorage {
 public:
  [[nodiscard]] std::shared_ptr<const PrecomputedLighting> load(const RenderRequest& request,
                                                                const std::filesystem::path& path, ThreadPool& pool,
                                                                Progress& progress) const override;
  void save(const PrecomputedLighting& precomputed, const std::filesystem::path& path,
            Progress& progress) const override;
  [[nodiscard]] bool may_be_cached(const Scene& scene, const std::filesystem::path& cache) const override;
  [[nodiscard]] bool is_cached(const RenderRequest& request, const std::filesystem::path& cache, ThreadPool& pool,
                               Progress& progress) const override;
};

BakeOptions bake_options_of(const LightingKey& key);

}  // namespace durer
