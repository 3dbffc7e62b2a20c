#include "engine/scene/document.h"

#include "formats/files/files.h"
#include "formats/load.h"
#include "formats/retexture.h"
#include "renderer/core/text.h"

namespace durer {

std::string Document::title() const {
  if (files.empty()) return sample != nullptr ? sample->title : "";
  const std::string first = display_name(files.front().filename());
  return files.size() == 1 ? first : first + " and " + std::to_string(files.size() - 1) + " more";
}

std::string Document::stem() const { return files.empty() ? "durer" : utf8_of(files.front().stem()); }

Scene Document::load(ThreadPool& pool, Progress& progress, const LoadOptions& options) const {
  Scene scene = sample != nullptr ? sample_scene(pool, *sample)
                                  : load_scene(files, pool, progress, {options.cache, options.preview, supplements});
  if (!choices.empty()) scene.choices = {choices, files.front()};
  return texture ? with_texture(std::move(scene), *texture, pool, progress) : scene;
}

}  // namespace durer
