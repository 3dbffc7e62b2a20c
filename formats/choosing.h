// Which file of a folder or an archive is the model.
#pragma once

#include <filesystem>
#include <vector>

#include "formats/zip/zip_archive.h"

namespace durer {

/// Models and archives, the likeliest first: by how much their format can hold, then the largest.
std::vector<std::filesystem::path> models_in_folder(const std::filesystem::path& folder);
std::vector<std::filesystem::path> models_in_archive(const ZipArchive& archive);

}  // namespace durer
