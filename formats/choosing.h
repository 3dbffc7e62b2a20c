// Chooses which file of a folder or an archive is the model.
#pragma once

#include <filesystem>
#include <vector>

#include "formats/zip/zip_archive.h"

namespace durer {

/// These list models and archives, the most likely first: by the rank of their format, and then by size.
std::vector<std::filesystem::path> models_in_folder(const std::filesystem::path& folder);
std::vector<std::filesystem::path> models_in_archive(const ZipArchive& archive);

}  // namespace durer
