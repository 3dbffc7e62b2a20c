#include "formats/scene_list/scene_list_reader.h"

#include <algorithm>

#include "formats/files/disk_files.h"
#include "formats/files/names.h"
#include "formats/files/warnings.h"
#include "formats/image/colour_texture.h"
#include "formats/scene_list/scene_list.h"
#include "formats/text/text_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

class SceneListLoader {
 public:
  SceneListLoader(const std::filesystem::path& path, ModelLoader& loader)
      : path_(path), file_(display_name(path)), files_(path), loader_(loader) {}

  Scene run() && {
    const std::vector<SceneListEntry> entries = parse_scene_list(*open_regular_file(path_), file_);
    Scene scene;
    std::map<std::pair<std::string, std::string>, Model> models;
    for (size_t i = 0; i < entries.size(); ++i) {
      loader_.progress.begin_item(i, entries.size());
      const auto [model, is_new] = models.try_emplace({entries[i].model, entries[i].texture});
      if (is_new) model->second = load(entries[i]);
      if (model->second.asset) scene.models.emplace_back(model->second).placement = entries[i].placement;
    }
    if (scene.models.empty())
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

  /// Loads an entry. The model has no asset if it cannot be opened.
  Model load(const SceneListEntry& entry) {
    Model model;
    std::shared_ptr<const Asset>& asset = model.asset;
    try {
      model = loader_.load_model(find(entry.model));
      if (entry.texture.empty()) return model;
      asset = textured(*asset, entry.texture);
      if (!asset->has_uvs()) throw FileError(asset->name, "it has no texture coordinates");
    } catch (const FileError& error) {
      warnings_.add("object", file_, entry.line,
                    (asset ? "the texture is not used: " : "this object is left out: ") + std::string(error.what()),
                    kFilesListed);
    }
    return model;
  }

  /// Returns a copy of an asset in which an image replaces the colours and colour maps.
  std::shared_ptr<const Asset> textured(const Asset& plain, const std::string& image) {
    const ColourTexture texture(find(image), files_, loader_.pool, loader_.progress);
    const auto asset = std::make_shared<Asset>(plain);  // The copy shares the meshes.
    asset->for_each_material([&](Material& material) { texture.apply_to(material); });
    ++asset->statistics.textures;
    return asset;
  }

  const std::filesystem::path& path_;
  std::string file_;
  DiskFiles files_;
  ModelLoader& loader_;
  Warnings warnings_;
};

}  // namespace

bool is_scene_list(const FileStart& start) {
  Lines lines(start.text, [](std::string_view /*word*/) { return true; });
  for (std::string_view line; lines.next(line);) {
    const std::string_view word = take_word(line);
    if (!word.empty() && word.front() != '#') return to_lower(word) == "durer-scene";
  }
  return false;
}

Scene read_scene_list(const std::filesystem::path& path, ModelLoader& loader) {
  return SceneListLoader(path, loader).run();
}

}  // namespace durer
