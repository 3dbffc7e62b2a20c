#include "app/viewer/files/exporter.h"

#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "engine/scene/scene_state.h"
#include "formats/export/export.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "platform/dialog.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/section/caps.h"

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

std::filesystem::path save_image(const Image& image, const std::filesystem::path& folder, const std::string& stem) {
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  std::filesystem::path saved = write_new_file(folder, stem, ".png", encode_png(image.view()));
  platform::hand_to_user(saved);
  return saved;
}

}  // namespace

RenderRequest Exporter::as_chosen(RenderRequest request) const {
  request.size = choice.size.value_or(request.size);
  request.settings.transparent = choice.transparent;
  RenderSettings& settings = request.settings;
  if (samples)
    (settings.mode->samples == SampleUse::Paths ? settings.global.path_samples : settings.quality.samples) = *samples;
  return request;
}

void Exporter::screenshot(Image image, const std::string& stem) {
  screenshots_.emplace_back().start([kept = std::make_shared<const Image>(std::move(image)), stem, parent = folder](
                                        Progress& /*progress*/) { return save_image(*kept, parent, stem); });
}

void Exporter::render(const RenderRequest& request, const std::string& stem) {
  if (!can_start(request)) return;
  task_.start(
      [&pool = pool_, chosen = as_chosen(request), stem, parent = folder, marks = annotations](Progress& progress) {
        const RenderRequest whole = completed(chosen, pool, progress);
        progress.begin_item(0, 1);
        progress.begin_stage("Drawing", 1);
        Image image;
        Renderer(pool).render(whole, image, &progress);
        marks.draw_over(image, whole.camera);
        return save_image(image, parent, stem);
      });
}

void Exporter::model(const RenderRequest& request, const std::string& stem, const std::string& extension,
                     const std::string& units) {
  if (!can_start(request)) return;
  task_.start([&pool = pool_, shown = request, stem, extension, units, parent = folder,
               warning = warning_](Progress& progress) mutable {
    std::error_code ignored;
    std::filesystem::create_directories(parent, ignored);
    std::filesystem::path path;
    for (int number = 1; number == 1 || std::filesystem::exists(path, ignored); ++number)
      path = parent / path_from_utf8(numbered_name(stem, number, 3) + extension);
    if (lacks_caps(*shown.scene, shown.cutaway)) shown.cutaway.caps = make_caps(*shown.scene, shown.cutaway, progress);
    const ExportResult result =
        export_scene(*shown.scene, shown.cutaway, {path, shown.settings.up, units}, pool, progress);
    for (const std::filesystem::path& file : result.files) platform::hand_to_user(file);
    *warning = result.losses;
    return path;
  });
}

void Exporter::turntable(const RenderRequest& request, const std::string& stem, const Playback& playback) {
  const double rate = frame_rate_for(playback);
  const int frames =
      movie_format ? static_cast<int>(std::ceil(choice.turntable_seconds * rate)) : choice.turntable_frames;
  if (can_start(request)) record({as_chosen(request), frames, true}, stem, "_turntable", rate);
}

double Exporter::frame_rate_for(const Playback& playback) const {
  constexpr double kFastestGif = 50;
  return movie_format == MovieFormat::Gif ? std::min(playback.frame_rate, kFastestGif) : playback.frame_rate;
}

void Exporter::tour(const RenderRequest& request, const std::string& stem, std::vector<Camera> views,
                    const Playback& playback) {
  const double rate = frame_rate_for(playback);
  if (can_start(request) && !views.empty())
    record(sequence_of_tour(as_chosen(request), std::move(views), rate), stem, "_tour", rate);
}

void Exporter::clip(const RenderRequest& request, const std::string& stem, std::vector<size_t> clips,
                    const Playback& playback) {
  Playback kept = playback;
  kept.frame_rate = frame_rate_for(playback);
  if (can_start(request))
    record(sequence_of_clips(as_chosen(request), std::move(clips), kept), stem, "_clip", kept.frame_rate);
}

void Exporter::record(FrameSequence sequence, const std::string& stem, const std::string& kind, double frame_rate) {
  sequence.request.settings.transparent &= movie_format != MovieFormat::Mp4;
  task_.start([&pool = pool_, sequence, stem, name = stem + kind, frame_rate, format = movie_format, parent = folder,
               warning = warning_, marks = annotations](Progress& progress) mutable {
    std::error_code ignored;
    std::filesystem::create_directories(parent, ignored);
    const std::string extension = format == MovieFormat::Gif ? ".gif" : ".mp4";
    const std::unique_ptr<MovieWriter> movie =
        format ? MovieWriter::start(*format, sequence.request.size, frame_rate, name + extension, progress) : nullptr;
    if (sequence.start.clips.empty()) sequence.request = completed(std::move(sequence.request), pool, progress);
    std::filesystem::path saved = movie ? parent : make_new_folder(parent, name);
    SequenceRequests requests(sequence, pool);
    Renderer renderer(pool);
    Image image;
    for (int frame = 0; frame < sequence.frames; ++frame) {
      progress.begin_item(static_cast<size_t>(frame), static_cast<size_t>(sequence.frames));
      progress.begin_stage("Drawing", 1);
      Progress unwatched(&progress);
      const RenderRequest request = requests.at(frame, unwatched);
      renderer.render(request, image, &progress);
      marks.draw_over(image, request.camera);
      if (movie) {
        movie->add(image.view());
        continue;
      }
      const std::filesystem::path path =
          saved /
          path_from_utf8(numbered_name(stem, frame + 1, std::max<size_t>(std::to_string(sequence.frames).size(), 3)) +
                         ".png");
      write_file(path, encode_png(image.view()));
      platform::hand_to_user(path);
    }
    if (movie) platform::hand_to_user(saved = write_new_file(parent, name, extension, movie->finish()));
    if (movie) *warning = movie->warning;
    return saved;
  });
}

std::optional<std::filesystem::path> Exporter::update() {
  std::erase_if(screenshots_, [](const auto& screenshot) { return !screenshot.is_running(); });
  if (!screenshots_.empty() && screenshots_.front().has_finished()) return screenshots_.front().take();
  return task_.has_finished() ? std::optional(task_.take()) : std::nullopt;
}

}  // namespace durer
