#include "renderer/io/load.h"

#include <algorithm>
#include <map>

#include "renderer/core/error.h"
#include "renderer/io/colour_texture.h"
#include "renderer/io/disk_files.h"
#include "renderer/io/image_reader.h"
#include "renderer/io/model_readers.h"
#include "renderer/io/obj_reader.h"
#include "renderer/io/scene_reader.h"
#include "renderer/scene/box_mapping.h"

namespace durer {
namespace {

bool has_extension_among(const std::filesystem::path& path, std::initializer_list<std::string_view> extensions) {
  return std::find(extensions.begin(), extensions.end(), extension_of(path)) != extensions.end();
}

}  // namespace

Model load_model(const std::filesystem::path& path, ThreadPool& pool, Progress& progress) {
  try {
    DiskFiles files(path);
    const std::string extension = extension_of(path);
    Model model = extension == ".stl"                           ? read_stl(path, files, pool, progress)
                  : extension == ".ply"                         ? read_ply(path, files, pool, progress)
                  : extension == ".gltf" || extension == ".glb" ? read_gltf(path, files, pool, progress)
                                                                : read_obj(path, files, pool, progress);
    model.sources = files.found();
    model.sources.push_back(path);
    return model;
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

std::shared_ptr<const EnvironmentMap> load_environment(const std::filesystem::path& path, Progress& progress) {
  try {
    progress.begin_stage("Reading the environment", 1);
    return std::make_shared<EnvironmentMap>(
        std::filesystem::absolute(path), read_hdr_image(*open_regular_file(path), display_name(path), progress).view);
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

bool is_model_name(const std::filesystem::path& path) {
  return has_extension_among(path, {".obj", ".stl", ".ply", ".gltf", ".glb", ".scene"});
}

bool is_image_name(const std::filesystem::path& path) {
  return has_extension_among(path, {".png", ".jpg", ".jpeg", ".tga", ".bmp", ".gif", ".psd", ".tif", ".tiff", ".webp"});
}

Scene with_texture(Scene scene, const std::filesystem::path& image, ThreadPool& pool, Progress& progress) {
  const ColourTexture texture(image, DiskFiles(image), pool, progress);
  std::map<const Model*, std::shared_ptr<Model>> made;
  for (Instance& instance : scene.instances) {
    std::shared_ptr<Model>& model = made[instance.model.get()];
    const std::vector<Part>& parts = instance.model->geometry.parts;
    const bool has_uvs = std::any_of(parts.begin(), parts.end(), [](const Part& part) { return part.has_uvs; });
    if (!model) {
      model = std::make_shared<Model>(*instance.model);
      if (!has_uvs) model->geometry = box_mapped(model->geometry, progress);
      for (Material& material : model->materials) texture.apply_to(material);
      model->facts.textures = 1;
      model->sources.push_back(image);
    }
    instance.model = model;
    if (!has_uvs) instance.detail.reset();
  }
  return scene;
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
