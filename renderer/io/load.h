#pragma once

#include <filesystem>

#include "renderer/scene/scene.h"

namespace durer {

/// Reads a model from disk. Throws Cancelled, or FileError for every other failure, lack of memory included.
Model load_model(const std::filesystem::path& path, ThreadPool& pool, Progress& progress);

/// People select an OBJ with its MTL, images and folders, which the OBJ finds for itself. Returns the others, or all
/// if there are no others.
std::vector<std::filesystem::path> without_companions(std::span<const std::filesystem::path> paths);

/// Reads models and scene lists into one scene, each in its own coordinates.
Scene load_scene(std::span<const std::filesystem::path> given, ThreadPool& pool, Progress& progress);

}  // namespace durer
