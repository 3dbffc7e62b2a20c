// Loads and saves the PRT mode's precomputed lighting as .prt files.
#pragma once

#include "engine/core/precomputed_lighting.h"

namespace durer {

/// Both functions throw FileError. Loading also throws LimitExceeded.
std::shared_ptr<const PrecomputedLighting> load_transfer(const RenderRequest& request,
                                                         const std::filesystem::path& path, ThreadPool& pool,
                                                         Progress& progress);
void save_transfer(const PrecomputedLighting& precomputed, const std::filesystem::path& path, Progress& progress);

/// Returns true if the cache has a bake that the request would use.
bool is_baked(const RenderRequest& request, const TransferCache& cache, ThreadPool& pool, Progress& progress);

}  // namespace durer
