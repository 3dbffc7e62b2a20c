#include "engine/scene/document.h"

#include "formats/files/files.h"
#include "formats/load.h"
#include "formats/retexture.h"
#include "renderer/compare/compare.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/core/units.h"

namespace durer {

std::string Document::title() const {
  if (files.empty()) return sample != nullptr ? sample->title : "";
  const std::string first = display_name(files.front().filename());
  return files.size() == 1 ? first : first + " and " + std::to_string(files.size() - 1) + " more";
}

std::string Document::stem() const { return files.empty() ? "durer" : utf8_of(files.front().stem()); }

Scene Document::load(ThreadPool& pool, Progress& progress, const LoadOptions& options) const {
  Scene scene = sample != nullptr
                    ? sample_scene(pool, *sample)
                    : load_scene(files, pool, progress, {options.cache, options.preview, supplements, variants});
  if (!choices.empty()) scene.choices = {choices, files.front()};
  return scene;
}

Scene Amendments::applied_to(Scene scene, ThreadPool& pool, Progress& progress) const {
  if (texture) {
    progress.begin_stage("Applying the texture", 1);
    scene = with_texture(std::move(scene), *texture, pool, progress);
  }
  if (!reference) return scene;
  const Scene other = load_scene({&*reference, 1}, pool, progress);
  for (const std::string& warning : other.warnings()) scene.own_warnings.push_back(warning);
  const double scale = conversion_factor(other.units().empty() ? scene.assumed_units : other.units(), scene.units());
  try {
    return compared(std::move(scene), other, scale, pool, progress);
  } catch (const LimitExceeded& refusal) {
    throw FileError(display_name(*reference), refusal.what());
  }
}

}  // namespace durer
