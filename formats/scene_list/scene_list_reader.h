#pragma once

#include "formats/reader/format.h"

namespace durer {

/// Recognises a list by its content, which is possible only if it has a version line.
bool is_scene_list(const FileStart& start);

/// Reads a scene list and its models. An object that cannot be read is left out with a warning; if all are, that is a
/// FileError.
Scene read_scene_list(const std::filesystem::path& path, ModelLoader& loader);

}  // namespace durer
