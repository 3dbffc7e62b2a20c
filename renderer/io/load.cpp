#include "renderer/io/load.h"

#include "renderer/core/error.h"
#include "renderer/io/disk_files.h"
#include "renderer/io/obj_reader.h"

namespace durer {

Model load_model(const std::filesystem::path& path, ThreadPool& pool, Progress& progress) {
  try {
    DiskFiles files(path);
    return read_obj(path, files, pool, progress);
  } catch (const std::bad_alloc&) {
    throw FileError(display_name(path), "there is not enough memory to open it");
  }
}

Scene load_scene(std::span<const std::filesystem::path> paths, ThreadPool& pool, Progress& progress) {
  Scene scene;
  for (size_t i = 0; i < paths.size(); ++i) {
    progress.begin_item(i, paths.size());
    scene.instances.push_back({std::make_shared<const Model>(load_model(paths[i], pool, progress))});
  }
  return scene;
}

}  // namespace durer
