#include "renderer/io/load.h"

#include <algorithm>

#include "renderer/core/error.h"
#include "renderer/io/disk_files.h"
#include "renderer/io/image_reader.h"
#include "renderer/io/obj_reader.h"
#include "renderer/io/scene_reader.h"

namespace durer {

Model load_model(const std::filesystem::path& path, ThreadPool& pool, Progress& progress) {
  try {
    DiskFiles files(path);
    return read_obj(path, files, pool, progress);
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

std::shared_ptr<const EnvironmentMap> load_environment(const std::filesystem::path& path, Progress& progress) {
  try {
    progress.begin_stage("Reading the environment", 1);
    return std::make_shared<EnvironmentMap>(
        display_name(path.filename()), read_hdr_image(*open_regular_file(path), display_name(path), progress).view);
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

std::optional<std::filesystem::path> take_environment_file(std::vector<std::filesystem::path>& paths) {
  const auto first =
      std::stable_partition(paths.begin(), paths.end(), [](const auto& path) { return extension_of(path) != ".hdr"; });
  if (first == paths.end()) return std::nullopt;
  std::filesystem::path last = paths.back();
  paths.erase(first, paths.end());
  return last;
}

std::string extension_of(const std::filesystem::path& path) { return to_lower(utf8_of(path.extension())); }

std::vector<std::filesystem::path> without_companions(std::span<const std::filesystem::path> paths) {
  const auto is_model = [](const std::filesystem::path& path) {
    const std::string extension = extension_of(path);
    const auto companions = {".mtl", ".png", ".jpg", ".jpeg", ".tga", ".bmp", ".gif", ".psd", ".tif", ".tiff", ".webp"};
    std::error_code error;
    return std::find(companions.begin(), companions.end(), extension) == companions.end() &&
           !std::filesystem::is_directory(path, error);
  };
  std::vector<std::filesystem::path> models;
  std::copy_if(paths.begin(), paths.end(), std::back_inserter(models), is_model);
  return models.empty() ? std::vector(paths.begin(), paths.end()) : models;
}

Scene load_scene(std::span<const std::filesystem::path> given, ThreadPool& pool, Progress& progress) {
  const std::vector<std::filesystem::path> paths = without_companions(given);
  Scene scene;
  for (size_t i = 0; i < paths.size(); ++i) {
    progress.begin_item(i, paths.size());
    const bool is_list = extension_of(paths[i]) == ".scene";
    const Scene part =
        is_list ? load_scene_list(paths[i], pool, progress) : scene_of(load_model(paths[i], pool, progress));
    scene.instances.insert(scene.instances.end(), part.instances.begin(), part.instances.end());
    scene.own_warnings.insert(scene.own_warnings.end(), part.own_warnings.begin(), part.own_warnings.end());
  }
  return scene;
}

}  // namespace durer
