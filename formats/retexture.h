#pragma once

#include <filesystem>

#include "renderer/scene/scene.h"

namespace durer {

/// With an image in place of every material's colour. A model with no texture coordinates is given some. Throws
/// FileError.
Scene with_texture(Scene scene, const std::filesystem::path& image, ThreadPool& pool, Progress& progress);

}  // namespace durer
