// Saves screenshots, turntables, tours and clips in the background. Nothing is ever overwritten.
#pragma once

#include <filesystem>
#include <list>

#include "app/movie/movie_writer.h"
#include "app/viewer/tasks/background_task.h"
#include "engine/annotate/annotations.h"
#include "engine/scene/playback.h"

namespace durer {

struct ExportOptions {
  /// If this is not set, the window's size is used.
  std::optional<ivec2> size;
  bool transparent = false;
  /// A turntable has this many numbered images or, as a video, lasts this long.
  int turntable_frames = 36;
  int turntable_seconds = 8;

  bool operator==(const ExportOptions&) const = default;
};

class Exporter {
 public:
  explicit Exporter(ThreadPool& pool) : pool_(pool) {}

  /// Saves a screenshot immediately, even while another export runs. Files are named after `stem`.
  void screenshot(Image image, const std::string& stem);
  /// Renders the request again with the chosen options. This and the next three methods do nothing while one of them is
  /// running.
  void render(const RenderRequest& request, const std::string& stem);
  /// Saves a turntable as a film, or as numbered images in a new folder.
  void turntable(const RenderRequest& request, const std::string& stem, const Playback& playback = {});
  void tour(const RenderRequest& request, const std::string& stem, std::vector<Camera> views, const Playback& playback);
  /// Saves a clip in the same way. Throws LimitExceeded.
  void clip(const RenderRequest& request, const std::string& stem, std::vector<size_t> clips, const Playback& playback);
  /// Saves the visible geometry, in the format of the extension. See ExportRequest::units.
  void model(const RenderRequest& request, const std::string& stem, const std::string& extension,
             const std::string& units);
  void cancel() { task_.cancel(); }
  /// Returns the path of an export that has just finished, if there is one. Throws what the export threw.
  std::optional<std::filesystem::path> update();
  /// Returns the warning of the last movie or model, once, after update() has returned its path.
  std::string take_warning() { return task_.is_running() ? "" : std::exchange(*warning_, {}); }
  /// Returns the progress, or null if nothing is being rendered.
  [[nodiscard]] const Progress* progress() const { return task_.is_running() ? &task_.progress() : nullptr; }
  [[nodiscard]] bool is_busy() const { return task_.is_running() || !screenshots_.empty(); }

  std::filesystem::path folder = ".";
  ExportOptions choice;
  /// These are drawn over each rendered image.
  Annotations annotations;
  /// The number of samples for each pixel. If this is not set, the window's is used.
  std::optional<int> samples;
  /// If this is not set, numbered images are saved.
  std::optional<MovieFormat> movie_format;

 private:
  [[nodiscard]] bool can_start(const RenderRequest& request) const {
    return !task_.is_running() && !request.scene->models.empty();
  }
  [[nodiscard]] RenderRequest as_chosen(RenderRequest request) const;
  [[nodiscard]] double frame_rate_for(const Playback& playback) const;
  void record(FrameSequence sequence, const std::string& stem, const std::string& kind, double frame_rate);

  ThreadPool& pool_;
  std::shared_ptr<std::string> warning_ = std::make_shared<std::string>();
  BackgroundTask<std::filesystem::path> task_;
  std::list<BackgroundTask<std::filesystem::path>> screenshots_;
};

}  // namespace durer
