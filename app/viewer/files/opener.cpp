#include "app/viewer/files/opener.h"

#include <algorithm>
#include "app/viewer/files/folder_listing.h"
#include "formats/retexture.h"
#include "renderer/core/text.h"
#include "renderer/scene/scene_lod.h"

namespace durer {
namespace {

std::filesystem::path made_absolute(const std::filesystem::path& path) {
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  return error ? path : absolute;
}

Amendments made_absolute(Amendments amendments) {
  for (std::optional<std::filesystem::path>* path : {&amendments.texture, &amendments.reference}) {
    if (*path) *path = made_absolute(**path);
  }
  return amendments;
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
  document.amendments = made_absolute(document.amendments);
  for (std::filesystem::path& file : document.supplements) file = made_absolute(file);
  if (!document.files.empty()) place_in_folder_ = document.files.front();
  has_container_ = !document.choices.empty();
  sources_ = document.files;
  watch_.restart(sources_);
  start(std::move(document), Version::New);
}

void Opener::start(Document document, Version version) {
  loading_ = std::move(document);
  version_ = version;
  ++load_number_;
  // During a reload, the previous version is a better placeholder than any preview.
  preview_ = version != Version::New || !platform::has_threads() ? nullptr : std::make_shared<Preview>(pool_);
  loader_.start(
      [&pool = pool_, wanted = loading_, kept = cache, preview = preview_, units = assumed_units](Progress& progress) {
        platform::lower_thread_priority();
        Scene plain = wanted.load(pool, progress, {kept.get(), preview.get()});
        plain.assumed_units = units;
        return std::pair(plain, ready_to_move(wanted.amendments.applied_to(plain, pool, progress), pool, progress));
      });
}

void Opener::choose_variant(const VariantSet& set, const std::string& choice) {
  Document document = document_;
  std::vector<std::string> items;
  for (const std::string_view item : split(document_.variants, ',')) {
    const auto is_named = [&](const std::string& other) { return names_variant(item, set.name, other); };
    if (!item.empty() && std::none_of(set.choices.begin(), set.choices.end(), is_named)) items.emplace_back(item);
  }
  items.push_back(set.name + "=" + choice);
  document.variants = join(items, ",");
  start(std::move(document), Version::Reloaded);
}

void Opener::reload() {
  // If the last file failed to open, it may have been repaired since, and it is what the user wants.
  if (loading_.files != document_.files && !loading_.files.empty()) return open(loading_);
  if (document_.files.empty()) return;
  watch_.restart(sources_);
  start(document_, Version::Reloaded);
}

void Opener::supplement(const std::vector<std::filesystem::path>& files) {
  Document completed = document_;
  for (const std::filesystem::path& file : files) completed.supplements.push_back(made_absolute(file));
  start(std::move(completed), Version::Reloaded);
}

void Opener::step_in_folder(int step) {
  if (place_in_folder_.empty()) return;
  // The folder is listed again, because files may have been added or deleted.
  if (!has_container_) siblings_ = models_beside(place_in_folder_);
  const std::optional<Page> here = page();
  if (!here) return;
  const size_t next = (here->index + (step < 0 ? here->count - 1 : 1)) % here->count;
  open({.files = {siblings_[next]},
        .amendments = {.reference = document_.amendments.reference},
        .choices = has_container_ ? siblings_ : std::vector<std::filesystem::path>()});
}

std::optional<Opener::Page> Opener::page() const {
  const auto found = std::find(siblings_.begin(), siblings_.end(), place_in_folder_);
  if (siblings_.size() < 2 || found == siblings_.end()) return std::nullopt;
  return Page{static_cast<size_t>(found - siblings_.begin()), siblings_.size()};
}

void Opener::amend(const Scene& shown, Amendments amendments) {
  loading_ = document_;
  loading_.amendments = made_absolute(std::move(amendments));
  version_ = Version::Amended;
  preview_.reset();
  plain_.assumed_units = assumed_units;
  for (size_t i = 0; i < std::min(shown.models.size(), plain_.models.size()); ++i) {
    plain_.models[i].placement = shown.models[i].placement;
    if (plain_.models[i].asset == shown.models[i].asset) plain_.models[i].lods = shown.models[i].lods;
  }
  loader_.start([&pool = pool_, plain = plain_, wanted = loading_.amendments](Progress& progress) {
    return std::pair(plain, ready_to_move(wanted.applied_to(plain, pool, progress), pool, progress));
  });
}

void Opener::note_folder(const Scene& scene) {
  lister_.cancel();
  has_container_ = !scene.choices.paths.empty();
  if (has_container_) {
    siblings_ = in_natural_order(scene.choices.paths);
    place_in_folder_ = scene.choices.chosen;
    return;
  }
  place_in_folder_.clear();
  if (document_.files.empty()) return;
  // If a folder with one model was opened, this is that model.
  const std::vector<std::filesystem::path>& sources = scene.models.front().asset->sources;
  std::error_code ignored;
  place_in_folder_ = std::filesystem::is_directory(document_.files.front(), ignored) && !sources.empty()
                         ? sources.back()
                         : document_.files.front();
  lister_.start([file = place_in_folder_](Progress& /*progress*/) { return models_beside(file); });
}

std::optional<Opener::Opened> Opener::update() {
  if (lister_.has_finished()) siblings_ = lister_.take();
  if (watches && !loader_.is_running() && since_look_.elapsed_ms() >= FileWatch::kMsBetweenLooks) {
    since_look_ = {};
    if (watch_.look()) reload();
  }
  if (!loader_.has_finished()) return std::nullopt;
  Opened opened{{}, version_};
  std::tie(plain_, opened.scene) = loader_.take();
  note_opened(opened.scene);
  return opened;
}

void Opener::note_opened(const Scene& scene) {
  constexpr size_t kMaxRecent = 12;
  document_ = loading_;

  if (version_ == Version::New) note_folder(scene);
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
