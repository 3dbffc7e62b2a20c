#include "app/window/session.h"

#include "formats/load.h"
#include "platform/folders.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

/// This is long enough to show which way the view moved, and too short to feel like waiting.
constexpr double kGlideSeconds = 0.35;

/// Sets the defaults in which the window differs from a headless call. They do not apply to an explicit camera, so that
/// a copied command gives the same image with and without a window.
void choose_presentation(const Options& options, Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  if (!options.has("--protect-highlights")) settings.protects_highlights = true;
  if (!options.has("--shadow-catcher") && !options.has("--no-background")) viewer.ground_shadow.reset();
  if (!options.has("--feature-edges")) viewer.feature_edges.reset();
  if (options.window_benchmark_ticks > 0) return;
  Player& player = viewer.model().player;
  player.opens_posed = true;
  player.playback.plays |=
      !options.has("--animation-autoplay") && !options.playback.seconds && !settings.mode->is_global();
}

}  // namespace

Session::Session(const Options& options, Viewer& viewer) : viewer_(viewer) {
  const std::optional<std::filesystem::path> folder = platform::settings_folder();
  if (folder && options.window_benchmark_ticks == 0) saved_ = file_.emplace(*folder / "settings.json").stored();
  RenderSettings& settings = viewer.settings;
  viewer.panels.axes_shown = options.has("--axis") ? options.axes : saved_.axes;
  // A benchmark of an explicit view draws what --output would.
  if (options.window_benchmark_ticks == 0 || !options.camera.position) {
    if (!options.has("--grid")) settings.grid = saved_.grid;
    if (!options.has("--shadows")) settings.shadows = saved_.shadows;
    if (!options.has("--ambient-occlusion") && !options.has("--preset")) settings.quality.ssao = saved_.ssao;
  }
  viewer.panels.fills_window = options.window_benchmark_ticks > 0;
  if (!options.camera.position) choose_presentation(options, viewer);
  viewer.opener.recent_files = saved_.recent_files;
  viewer.exporter.choice = saved_.image;
  viewer.exporter.choice.transparent |= options.settings.transparent;
  saved_ = current();

  viewer.exporter.folder = options.image_folder.value_or(platform::pictures_folder());
  viewer.follows_file_axis = options.follows_file_axis();

  viewer.model().navigator.glide_seconds = kGlideSeconds;
  if (folder) viewer.views.folder = *folder / "views";
  viewer.opener.watches = options.watch;
  viewer.opener.assumed_units = options.units;
  viewer.shown_units = options.output_units;
  viewer.panels.legend_shown = options.legend.value_or(true);
  viewer.lighting.opens_lit = !options.has("--mode") && options.window_benchmark_ticks == 0;
  const std::optional<std::filesystem::path> cache = platform::cache_folder();
  if (cache) viewer.lighting.keep_bakes_in(*cache / "bakes");
  if (cache && file_) viewer.thumbnails.folder = *cache / "thumbnails";
  if (cache || options.cache_folder)
    viewer.opener.cache = std::make_shared<ModelCache>(options.cache_folder.value_or(cache.value_or("") / "models"));
  if (options.transfer) viewer.lighting.use_file(*options.transfer);
  Document document{without_companions(options.files), options.files.empty() ? options.sample : nullptr,
                    options.amendments};
  document.variants = options.overrides.variant;
  if (document.files.size() < options.files.size()) document.supplements = options.files;
  viewer.opener.open(std::move(document));
  Progress progress;
  if (options.environment) settings.hdr.map = load_environment(*options.environment, progress);
  if (file_ && !file_->problem().empty()) viewer.notices.tell(file_->problem());
}

Preferences Session::current() const {
  const RenderSettings& settings = viewer_.settings;
  return {saved_.window_size, viewer_.opener.recent_files, viewer_.panels.axes_shown, settings.grid,
          settings.shadows,   settings.quality.ssao,       viewer_.exporter.choice};
}

void Session::remember(ivec2 window_size, bool is_ending) {
  if (!first_window_size_) first_window_size_ = window_size;
  Preferences now = current();
  if (is_ending && window_size != first_window_size_) now.window_size = window_size;
  if (!file_ || now == saved_ || (!is_ending && now.recent_files == saved_.recent_files)) return;
  try {
    file_->store_changes(saved_, now);
    saved_ = now;
  } catch (const FileError& error) {
    viewer_.notices.tell(error.what() + std::string("; settings will not be remembered"));
    file_.reset();
  }
}

}  // namespace durer
