#pragma once

#include <filesystem>

#include "renderer/lighting/environment_map.h"
#include "renderer/scene/scene.h"

namespace durer {

/// Reads a model from disk, by its extension; as OBJ if that is unknown.
/// Throws Cancelled, or FileError for every other failure, lack of memory included.
Model load_model(const std::filesystem::path& path, ThreadPool& pool, Progress& progress);

/// Reads an equirectangular .hdr file. Throws the same.
std::shared_ptr<const EnvironmentMap> load_environment(const std::filesystem::path& path, Progress& progress);

/// Removes the .hdr files from `paths`, and returns the last.
std::optional<std::filesystem::path> take_environment_file(std::vector<std::filesystem::path>& paths);

/// With its dot, in lower case.
std::string extension_of(const std::filesystem::path& path);

/// By its extension. Scene lists count as models.
bool is_model_name(const std::filesystem::path& path);
bool is_image_name(const std::filesystem::path& path);

/// With an image in place of every material's colour. A model with no texture coordinates is given some.
Scene with_texture(Scene scene, const std::filesystem::path& image, ThreadPool& pool, Progress& progress);

/// People select an OBJ with its MTL, images and folders, which the OBJ finds for itself. Returns the others, or all
/// if there are no others.
std::vector<std::filesystem::path> without_companions(std::span<const std::filesystem::path> paths);

/// Reads models and scene lists into one scene, each in its own coordinates.
Scene load_scene(std::span<const std::filesystem::path> given, ThreadPool& pool, Progress& progress);

}  // namespace durer
