// One reader for each format of model. Each throws FileError, Cancelled or std::bad_alloc.
#pragma once

#include "renderer/io/file_source.h"
#include "renderer/scene/model.h"

namespace durer {

Model read_stl(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress);
Model read_ply(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress);
/// Text or binary, by its content.
Model read_gltf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress);

}  // namespace durer
