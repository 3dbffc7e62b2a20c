#include "renderer/io/scene_reader.h"

#include <algorithm>

#include "renderer/core/error.h"
#include "renderer/io/colour_texture.h"
#include "renderer/io/disk_files.h"
#include "renderer/io/load.h"
#include "renderer/io/names.h"
#include "renderer/io/scene_list.h"
#include "renderer/io/warnings.h"

namespace durer {
namespace {

class SceneListLoader {
 public:
  SceneListLoader(const std::filesystem::path& path, ThreadPool& pool, Progress& progress)
      : path_(path), file_(display_name(path)), files_(path), pool_(pool), progress_(progress) {}

  Scene run() && {
    const std::vector<SceneListEntry> entries = parse_scene_list(*open_regular_file(path_), file_);
    Scene scene;
    std::map<std::pair<std::string, std::string>, std::shared_ptr<const Model>> models;
    for (size_t i = 0; i < entries.size(); ++i) {
      progress_.begin_item(i, entries.size());
      const auto [model, is_new] = models.try_emplace({entries[i].model, entries[i].texture});
      if (is_new) model->second = load(entries[i]);
      if (model->second) scene.instances.push_back({model->second, entries[i].placement});
    }
    if (scene.instances.empty())
      throw FileError(file_, warnings_.entries().front().line,
                      "no object can be shown; " + warnings_.entries().front().text);
    scene.own_warnings = warnings_.messages();
    return scene;
  }

 private:
  std::filesystem::path find(const std::string& name) {
    if (const auto found = files_.find(name, path_)) return *found;
    throw FileError(in_quotes(likeliest_reading(name)), "it was not found");
  }

  std::shared_ptr<const Model> load(const SceneListEntry& entry) {
    std::shared_ptr<Model> model;
    try {
      model = std::make_shared<Model>(load_model(find(entry.model), pool_, progress_));
      if (!entry.texture.empty()) apply_texture(entry, *model);
    } catch (const FileError& error) {
      warnings_.add("object", file_, entry.line,
                    (model ? "the texture is not used: " : "this object is left out: ") + std::string(error.what()),
                    kFilesListed);
    }
    return model;
  }

  /// In place of the model's own colours and colour maps.
  void apply_texture(const SceneListEntry& entry, Model& model) {
    const ColourTexture texture(find(entry.texture), files_, pool_, progress_);
    for (Material& material : model.materials) texture.apply_to(material);
    ++model.facts.textures;
    if (std::none_of(model.geometry.parts.begin(), model.geometry.parts.end(),
                     [](const Part& part) { return part.has_uvs; })) {
      throw FileError(model.name, "it has no texture coordinates");
    }
  }

  const std::filesystem::path& path_;
  std::string file_;
  DiskFiles files_;
  ThreadPool& pool_;
  Progress& progress_;
  Warnings warnings_;
};

}  // namespace

Scene load_scene_list(const std::filesystem::path& path, ThreadPool& pool, Progress& progress) {
  return SceneListLoader(path, pool, progress).run();
}

}  // namespace durer
