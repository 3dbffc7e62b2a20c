// Between .prt files and the preparation of the mode that bakes.
#pragma once

#include "engine/preparation.h"

namespace durer {

/// Both throw FileError. Loading also throws Declined.
std::shared_ptr<const Prepared> load_transfer(const Shot& shot, const std::filesystem::path& path, ThreadPool& pool,
                                              Progress& progress);
void save_transfer(const Prepared& prepared, const std::filesystem::path& path, Progress& progress);

/// Whether the cache has a bake that the shot would use.
bool is_baked(const Shot& shot, const TransferCache& cache, ThreadPool& pool, Progress& progress);

}  // namespace durer
