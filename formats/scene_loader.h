#pragma once

#include <filesystem>
#include <map>

#include "formats/table.h"
#include "renderer/scene/scene.h"

namespace durer {

class ModelCache;

/// Optional services for loading. Either may be null.
struct LoadAids {
  const ModelCache* cache = nullptr;
  Preview* preview = nullptr;
};

/// Reads the files of one scene. A model that is named several times is read once, and shared.
class SceneLoader {
 public:
  SceneLoader(ThreadPool& threads, Progress& watcher, const LoadAids& aids = {})
      : pool(threads), progress(watcher), aids_(aids) {}

  /// Loads a model, a scene list, a folder, an archive, or a model inside one, as in a.zip/b.obj. This and load_model()
  /// throw Cancelled, or FileError forevery other failure, including lack of memory.
  Scene load(const std::filesystem::path& path) { return load(path, true); }
  /// Loads one model, and rejects a scene list.
  Model load_model(const std::filesystem::path& path) { return load(path, false).models.front(); }

  ThreadPool& pool;
  Progress& progress;

 private:
  Scene load(const std::filesystem::path& path, bool may_be_list);
  /// `wanted` is either `path` or a path inside that archive.
  Scene read(const std::filesystem::path& path, const std::filesystem::path& wanted, FileSource& files,
             bool may_be_list, int depth);
  Scene read_archive(const std::filesystem::path& path, const std::filesystem::path& wanted, FileSource& files,
                     int depth);
  Scene read_model(const Format& format, const std::filesystem::path& path, FileSource& files);

  Model read_through_cache(const Format& format, const std::filesystem::path& path, FileSource& files);

  LoadAids aids_;
  std::map<std::filesystem::path, Model> models_;
};

}  // namespace durer
