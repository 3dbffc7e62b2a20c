#pragma once

#include <filesystem>

#include "renderer/scene/scene.h"

namespace durer {

/// Reads a scene list and its models. An object that cannot be read is left out with a warning; if all are, that is a
/// FileError. A model that is listed several times is read once.
Scene load_scene_list(const std::filesystem::path& path, ThreadPool& pool, Progress& progress);

}  // namespace durer
