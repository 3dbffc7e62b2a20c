#pragma once

#include "formats/format.h"
#include "formats/scene_loader.h"

namespace durer {

/// Only a list with a version line is known by its content.
bool is_scene_list(const FileStart& start);

/// Reads a scene list and its models. An object that cannot be read is left out with a warning; if all are, that is a
/// FileError.
Scene read_scene_list(const std::filesystem::path& path, SceneLoader& loader);

}  // namespace durer
