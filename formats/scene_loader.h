#pragma once

#include <filesystem>
#include <map>

#include "formats/table.h"
#include "renderer/scene/scene.h"

namespace durer {

class ModelCache;

/// Optional services for loading. Each may be null or empty.
struct LoadOptions {
  const ModelCache* cache = nullptr;
  Preview* preview = nullptr;
  /// Files that stand in, by name, for those that a model refers to and that are not found.
  std::span<const std::filesystem::path> supplements;
  /// See FileSource::variants.
  std::string variants;
};

/// Reads the files of one scene. A model that is named several times is read once, and shared.
class SceneLoader final : public ModelLoader {
 public:
  SceneLoader(ThreadPool& threads, Progress& watcher, const LoadOptions& options = {})
      : ModelLoader(threads, watcher), options_(options) {}

  /// Loads a model, a scene list, a folder, an archive, or a model inside one, as in a.zip/b.obj. This and load_model()
  /// throw Cancelled, or FileError for every other failure, including lack of memory.
  Scene load(const std::filesystem::path& path) { return load(path, true); }
  Model load_model(const std::filesystem::path& path) override { return load(path, false).models.front(); }

  /// See Scene::missing_files.
  [[nodiscard]] const std::vector<std::string>& missing_files() const { return missing_files_; }

 private:
  Scene load(const std::filesystem::path& path, bool may_be_list);
  /// `wanted` is either `path` or a path inside that archive.
  Scene read(const std::filesystem::path& path, const std::filesystem::path& wanted, FileSource& files,
             bool may_be_list, int depth);
  Scene read_archive(const std::filesystem::path& path, const std::filesystem::path& wanted, FileSource& files,
                     int depth);
  Scene read_model(const Format& format, const std::filesystem::path& path, FileSource& files);

  Model read_through_cache(const Format& format, const std::filesystem::path& path, FileSource& files);

  LoadOptions options_;
  std::vector<std::string> missing_files_;
  std::map<std::filesystem::path, Model> models_;
};

}  // namespace durer
