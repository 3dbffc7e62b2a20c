#pragma once

#include <filesystem>

#include "formats/scene_loader.h"
#include "renderer/environment/environment_map.h"
#include "renderer/scene/scene.h"

namespace durer {

/// Reads an equirectangular .hdr or .exr file, or generates the built-in sky that has this name. Throws Cancelled or
/// FileError.
std::shared_ptr<const EnvironmentMap> load_environment(const std::filesystem::path& path, Progress& progress);

/// Removes the .hdr files from `paths`, and returns the last.
std::optional<std::filesystem::path> take_environment_file(std::vector<std::filesystem::path>& paths);

/// These two test the file's extension.
bool is_sky_name(const std::filesystem::path& path);
bool is_image_name(const std::filesystem::path& path);

/// People often select an OBJ together with its MTL, images and folders, which the reader finds by itself. This returns
/// the other paths, or all of them if there are no others.
std::vector<std::filesystem::path> without_companions(std::span<const std::filesystem::path> paths);

/// Reads models and scene lists into one scene, each in its own coordinates. Throws Cancelled or FileError.
Scene load_scene(std::span<const std::filesystem::path> given, ThreadPool& pool, Progress& progress,
                 const LoadOptions& options = {});

}  // namespace durer
