#include "formats/load.h"

#include <algorithm>

#include "formats/image/image_reader.h"
#include "renderer/core/error.h"
#include "renderer/environment/outdoors.h"

namespace durer {
namespace {

bool has_extension_among(const std::filesystem::path& path, std::initializer_list<std::string_view> extensions) {
  return std::find(extensions.begin(), extensions.end(), extension_of(path)) != extensions.end();
}

}  // namespace

std::shared_ptr<const EnvironmentMap> load_environment(const std::filesystem::path& path, Progress& progress) {
  try {
    progress.begin_stage("Reading the environment", 1);
    if (const OutdoorSky* sky = find_outdoor_sky(utf8_of(path))) return make_environment(*sky);
    return std::make_shared<EnvironmentMap>(
        std::filesystem::absolute(path), read_hdr_image(*open_regular_file(path), display_name(path), progress).view);
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

std::optional<std::filesystem::path> take_environment_file(std::vector<std::filesystem::path>& paths) {
  // An .exr that is dropped together with a model is more likely one of its textures.
  const auto first =
      std::stable_partition(paths.begin(), paths.end(), [is_alone = paths.size() == 1](const auto& path) {
        return !(is_alone ? is_sky_name(path) : extension_of(path) == ".hdr");
      });
  if (first == paths.end()) return std::nullopt;
  std::filesystem::path last = paths.back();
  paths.erase(first, paths.end());
  return last;
}

bool is_sky_name(const std::filesystem::path& path) { return has_extension_among(path, {".hdr", ".exr"}); }

bool is_image_name(const std::filesystem::path& path) {
  return has_extension_among(
      path, {".png", ".jpg", ".jpeg", ".tga", ".bmp", ".gif", ".psd", ".tif", ".tiff", ".webp", ".exr", ".ktx2"});
}

std::vector<std::filesystem::path> without_companions(std::span<const std::filesystem::path> paths) {
  const auto is_model = [](const std::filesystem::path& path) {
    std::error_code error;
    return !is_image_name(path) && !has_extension_among(path, {".mtl", ".bin"}) &&
           !std::filesystem::is_directory(path, error);
  };
  std::vector<std::filesystem::path> models;
  std::copy_if(paths.begin(), paths.end(), std::back_inserter(models), is_model);
  return models.empty() ? std::vector(paths.begin(), paths.end()) : models;
}

Scene load_scene(std::span<const std::filesystem::path> given, ThreadPool& pool, Progress& progress,
                 const LoadOptions& options) {
  const std::vector<std::filesystem::path> paths = without_companions(given);
  std::vector<std::filesystem::path> supplements(options.supplements.begin(), options.supplements.end());
  if (paths.size() < given.size()) supplements.insert(supplements.end(), given.begin(), given.end());
  SceneLoader loader(pool, progress,
                     {options.cache, paths.size() == 1 ? options.preview : nullptr, supplements, options.variants});
  Scene scene;
  std::exception_ptr first_failure;
  for (size_t i = 0; i < paths.size(); ++i) {
    progress.begin_item(i, paths.size());
    try {
      const Scene part = loader.load(paths[i]);
      scene.up = scene.models.empty() || scene.up == part.up ? part.up : Scene().up;
      scene.models.insert(scene.models.end(), part.models.begin(), part.models.end());
      scene.own_warnings.insert(scene.own_warnings.end(), part.own_warnings.begin(), part.own_warnings.end());
      if (paths.size() == 1) scene.choices = part.choices;
    } catch (const FileError& error) {
      if (!first_failure) first_failure = std::current_exception();
      scene.own_warnings.push_back(error.what() + std::string("; it is left out"));
    }
  }
  if (scene.models.empty() && first_failure) std::rethrow_exception(first_failure);
  scene.missing_files = loader.missing_files();
  return scene;
}

}  // namespace durer
