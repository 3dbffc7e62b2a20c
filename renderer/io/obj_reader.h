#pragma once

#include "renderer/io/file_source.h"
#include "renderer/scene/model.h"

namespace durer {

/// Reads a Wavefront OBJ with its materials and textures. Throws FileError, Cancelled or std::bad_alloc.
/// The text is parsed in blocks of `block_bytes`; the model does not depend on their size.
Model read_obj(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress,
               size_t block_bytes = 1 << 20);

}  // namespace durer
