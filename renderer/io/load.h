#pragma once

#include <filesystem>

#include "renderer/scene/scene.h"

namespace durer {

/// Reads a model from disk. Throws Cancelled, or FileError for every other failure, lack of memory included.
Model load_model(const std::filesystem::path& path, ThreadPool& pool, Progress& progress);

/// Reads files into one scene, each in its own coordinates.
Scene load_scene(std::span<const std::filesystem::path> paths, ThreadPool& pool, Progress& progress);

}  // namespace durer
