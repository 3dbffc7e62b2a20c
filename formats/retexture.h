#pragma once

#include <filesystem>

#include "renderer/scene/scene.h"

namespace durer {

/// Returns the scene with an image in place of every material's colour. A model without UVs gets generated ones. Throws
/// FileError.
Scene with_texture(Scene scene, const std::filesystem::path& image, ThreadPool& pool, Progress& progress);

}  // namespace durer
