// Decides what the files that the user drops or chooses mean, and starts loading them.
#include "app/viewer/viewer.h"
#include "engine/modes/table.h"
#include "formats/files/files.h"
#include "formats/files/names.h"
#include "formats/load.h"
#include "formats/table.h"
#include "platform/folders.h"
#include "renderer/compare/compare.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

bool is_missing_from(const Scene& scene, const std::filesystem::path& file) {
  const std::string name = loose_form(utf8_of(file.filename()));
  return std::any_of(scene.missing_files.begin(), scene.missing_files.end(),
                     [&](const std::string& missing) { return loose_form(missing) == name; });
}

}  // namespace

bool Viewer::add_to_model(const std::vector<std::filesystem::path>& files) {
  if (scene().models.empty() || is_previewing() || std::any_of(files.begin(), files.end(), is_model_name)) return false;
  if (std::any_of(files.begin(), files.end(), [&](const auto& file) { return is_missing_from(scene(), file); })) {
    opener.supplement(files);
    return true;
  }
  if (files.size() > 1 && std::all_of(files.begin(), files.end(), is_image_name)) {
    notices.report(name() +
                   " is not missing any of these images. Drop a single image to cover the whole model with it");
    return true;
  }
  if (files.size() != 1 || is_sky_name(files.front())) return false;
  if (is_image_name(files.front())) {
    set_texture(files.front());
    return true;
  }
  if (extension_of(files.front()) != ".prt") return false;
  lighting.use_file(files.front());
  settings.mode = &baking_mode();
  return true;
}

void Viewer::open(std::vector<std::filesystem::path> files) {
  notices.error.clear();
  chooser.close();
  if (files.empty() || add_to_model(files)) return;
  if (awaits_reference && files.size() == 1 && !is_sky_name(files.front()) && model_->is_complete())
    return compare_with(files.front());
  const size_t count = files.size();
  if (const std::optional<std::filesystem::path> sky = take_environment_file(files)) open_environment(*sky);
  if (files.empty() || (files.size() < count && add_to_model(files))) return;
  Document document{without_companions(files)};
  if (document.files.size() < files.size()) document.supplements = files;
  opener.open(std::move(document));
}

void Viewer::set_texture(const std::optional<std::filesystem::path>& image) {
  opener.amend(scene(), {image, opener.amendments().reference});
}

void Viewer::compare_with(const std::optional<std::filesystem::path>& reference) {
  awaits_reference = false;
  if (!model_->is_complete() || (!reference && !opener.amendments().reference)) return;
  opener.amend(scene(), {opener.amendments().texture, reference});
  colour_by(reference ? kDistanceName : "");
}

void Viewer::open_environment(const std::filesystem::path& path) {
  environment_loader_.start([path, &pool = pool_](Progress& progress) {
    std::shared_ptr<const EnvironmentMap> map = load_environment(path, progress);
    static_cast<void>(map->prefiltered(pool));  // Otherwise the first frame would stall.
    return map;
  });
}

void Viewer::ask_for_files() {
  chooser.ask(opener.recent_files.empty() ? platform::home_folder().value_or(".")
                                          : opener.recent_files.front().parent_path());
}

}  // namespace durer
