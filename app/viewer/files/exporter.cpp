#include "app/viewer/files/exporter.h"

#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "engine/scene/scene_state.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "platform/dialog.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

std::filesystem::path make_new_folder(const std::filesystem::path& parent, const std::string& stem) {
  for (int number = 1;; ++number) {
    std::filesystem::path path = parent / path_from_utf8(numbered_name(stem, number, 3));
    std::error_code error;
    if (std::filesystem::create_directory(path, error)) return path;
    if (error && error != std::errc::file_exists)
      throw FileError(display_name(path), "it cannot be made: " + error.message());
  }
}

std::filesystem::path save_picture(const Image& picture, const std::filesystem::path& folder, const std::string& stem) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  std::filesystem::path saved = write_new_file(folder, stem, ".png", encode_png(picture.view()));
  platform::hand_to_user(saved);
  return saved;
}

}  // namespace

Shot Exporter::as_chosen(Shot shot) const {
  shot.size = choice.size.value_or(shot.size);
  shot.settings.transparent = choice.transparent;
  RenderSettings& settings = shot.settings;
  if (samples)
    (settings.mode->samples == SampleUse::Paths ? settings.global.path_samples : settings.quality.samples) = *samples;
  return shot;
}

void Exporter::screenshot(Image picture, const std::string& stem) {
  screenshots_.emplace_back().start([kept = std::make_shared<const Image>(std::move(picture)), stem, parent = folder](
                                        Progress& /*progress*/) { return save_picture(*kept, parent, stem); });
}

void Exporter::render(const Shot& shot, const std::string& stem) {
  if (!can_start(shot)) return;
  task_.start([&pool = pool_, chosen = as_chosen(shot), stem, parent = folder](Progress& progress) {
    const Shot whole = completed(chosen, pool, progress);
    progress.begin_item(0, 1);
    progress.begin_stage("Drawing", 1);
    Image picture;
    Renderer(pool).render(whole, picture, &progress);
    return save_picture(picture, parent, stem);
  });
}

void Exporter::turntable(const Shot& shot, const std::string& stem, const Playback& playback) {
  if (can_start(shot))
    record({as_chosen(shot), choice.turntable_frames, true}, stem, "_turntable", playback.frame_rate);
}

double Exporter::frame_rate_for(const Playback& playback) const {
  constexpr double kFastestGif = 50;
  return movie_format == MovieFormat::Gif ? std::min(playback.frame_rate, kFastestGif) : playback.frame_rate;
}

void Exporter::tour(const Shot& shot, const std::string& stem, std::vector<Camera> views, const Playback& playback) {
  const double rate = frame_rate_for(playback);
  if (can_start(shot) && !views.empty())
    record(take_of_tour(as_chosen(shot), std::move(views), rate), stem, "_tour", rate);
}

void Exporter::clip(const Shot& shot, const std::string& stem, std::vector<size_t> clips, const Playback& playback) {
  Playback kept = playback;
  kept.frame_rate = frame_rate_for(playback);
  if (can_start(shot)) record(take_of_clips(as_chosen(shot), std::move(clips), kept), stem, "_clip", kept.frame_rate);
}

void Exporter::record(Take take, const std::string& stem, const std::string& kind, double frame_rate) {
  take.shot.settings.transparent &= movie_format != MovieFormat::Mp4;
  task_.start([&pool = pool_, take, stem, name = stem + kind, frame_rate, format = movie_format,
               parent = folder](Progress& progress) mutable {
    std::error_code ignored;
    std::filesystem::create_directories(parent, ignored);
    const std::string extension = format == MovieFormat::Gif ? ".gif" : ".mp4";
    const std::unique_ptr<MovieWriter> movie =
        format ? MovieWriter::start(*format, take.shot.size, frame_rate, name + extension, progress) : nullptr;
    if (take.start.clips.empty()) take.shot = completed(std::move(take.shot), pool, progress);
    std::filesystem::path saved = movie ? parent : make_new_folder(parent, name);
    TakeShots shots(take, pool);
    Renderer renderer(pool);
    Image picture;
    for (int frame = 0; frame < take.frames; ++frame) {
      progress.begin_item(static_cast<size_t>(frame), static_cast<size_t>(take.frames));
      progress.begin_stage("Drawing", 1);
      Progress unwatched(&progress);
      renderer.render(shots.at(frame, unwatched), picture, &progress);
      if (movie) {
        movie->add(picture.view());
        continue;
      }
      const std::filesystem::path path =
          saved / path_from_utf8(
                      numbered_name(stem, frame + 1, std::max<size_t>(std::to_string(take.frames).size(), 3)) + ".png");
      write_file(path, encode_png(picture.view()));
      platform::hand_to_user(path);
    }
    if (movie) platform::hand_to_user(saved = write_new_file(parent, name, extension, movie->finish()));
    return saved;
  });
}

std::optional<std::filesystem::path> Exporter::update() {
  std::erase_if(screenshots_, [](const auto& screenshot) { return !screenshot.is_running(); });
  if (!screenshots_.empty() && screenshots_.front().has_finished()) return screenshots_.front().take();
  return task_.has_finished() ? std::optional(task_.take()) : std::nullopt;
}

}  // namespace durer
