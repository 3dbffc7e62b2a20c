// Wavefront OBJ, with its materials and textures.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_obj(const FileStart& start);
AssetReader read_obj;
/// The text is parsed in blocks of `block_bytes`; the model does not depend on their size.
Asset read_obj_in_blocks(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress,
                         size_t block_bytes);

}  // namespace durer
