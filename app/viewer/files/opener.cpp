#include "app/viewer/files/opener.h"

#include "app/viewer/files/folder_listing.h"
#include "formats/retexture.h"
#include "renderer/scene/scene_lod.h"

namespace durer {
namespace {

std::filesystem::path made_absolute(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute;
}

/// Most scenes are shown first and simplified in the background, but a scene of very many instances cannot be drawn
/// without its LODs.
Scene ready_to_move(Scene scene, ThreadPool& pool, Progress& progress) {
  if (!needs_lods_first(scene)) return scene;
  progress.begin_part(0, 1);
  return with_lods(std::move(scene), pool, progress);
}

}  // namespace

void Opener::open(Document document) {
  for (std::filesystem::path& file : document.files) file = made_absolute(file);
  if (document.texture) document.texture = made_absolute(*document.texture);
  if (!document.files.empty()) place_in_folder_ = document.files.front();
  sources_ = document.files;
  watch_.restart(sources_);
  start(std::move(document), false);
}

void Opener::start(Document document, bool is_new_version) {
  loading_ = std::move(document);
  loads_new_version_ = is_new_version;
  ++load_number_;
  // During a reload, the previous version is a better placeholder than any preview.
  preview_ = is_new_version || !platform::has_threads() ? nullptr : std::make_shared<Preview>(pool_);
  loader_.start([&pool = pool_, wanted = loading_, kept = cache, preview = preview_](Progress& progress) {
    platform::lower_thread_priority();
    return ready_to_move(wanted.load(pool, progress, {kept.get(), preview.get()}), pool, progress);
  });
}

void Opener::reload() {
  // If the last file failed to open, it may have been repaired since, and it is what the user wants.
  if (loading_.files != document_.files && !loading_.files.empty()) return open(loading_);
  if (document_.files.empty()) return;
  watch_.restart(sources_);
  start(document_, true);
}

void Opener::step_in_folder(int step) {
  if (place_in_folder_.empty()) return;
  if (const auto neighbour = neighbour_of(place_in_folder_, step)) open({{*neighbour}});
}

void Opener::texture(const Scene& scene, const std::filesystem::path& image) {
  loading_ = document_;
  loading_.texture = made_absolute(image);
  loads_new_version_ = true;
  preview_.reset();
  loader_.start([&pool = pool_, scene, path = *loading_.texture](Progress& progress) {
    progress.begin_stage("Applying the texture", 1);
    return ready_to_move(with_texture(scene, path, pool, progress), pool, progress);
  });
}

std::optional<Opener::Opened> Opener::update() {
  if (watches && !loader_.is_running() && since_look_.elapsed_ms() >= FileWatch::kMsBetweenLooks) {
    since_look_ = {};
    if (watch_.look()) reload();
  }
  if (!loader_.has_finished()) return std::nullopt;
  Opened opened{loader_.take(), loads_new_version_};
  note_opened(opened.scene);
  return opened;
}

void Opener::note_opened(const Scene& scene) {
  constexpr size_t kMaxRecent = 12;
  document_ = loading_;
  sources_ = document_.files;
  for (const Model& model : scene.models)
    sources_.insert(sources_.end(), model.asset->sources.begin(), model.asset->sources.end());
  watch_.add(sources_);
  if (document_.files.empty()) return;
  std::erase(recent_files, document_.files.front());
  recent_files.insert(recent_files.begin(), document_.files.front());
  recent_files.resize(std::min(recent_files.size(), kMaxRecent));
}

}  // namespace durer
