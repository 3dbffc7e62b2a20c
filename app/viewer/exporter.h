// Saves screenshots, turntables, tours and clips in the background. Nothing is ever overwritten.
#pragma once

#include <filesystem>
#include <list>

#include "app/movie/movie_writer.h"
#include "app/viewer/background_task.h"
#include "engine/playback.h"

namespace durer {

struct PictureChoice {
  /// Left out, the window's.
  std::optional<ivec2> size;
  bool transparent = false;
  int turntable_frames = 36;

  bool operator==(const PictureChoice&) const = default;
};

class Exporter {
 public:
  explicit Exporter(ThreadPool& pool) : pool_(pool) {}

  /// At once, whatever else is being saved. Files are named after `stem`.
  void screenshot(Image picture, const std::string& stem);
  /// Draws the shot anew, as chosen. This and the next three do nothing while one of them is at work.
  void render(const Shot& shot, const std::string& stem);
  /// As a film, or as numbered pictures in a new folder.
  void turntable(const Shot& shot, const std::string& stem, const Playback& playback = {});
  void tour(const Shot& shot, const std::string& stem, std::vector<Camera> views, const Playback& playback);
  /// The same. Throws Declined.
  void clip(const Shot& shot, const std::string& stem, std::vector<size_t> clips, const Playback& playback);
  void cancel() { task_.cancel(); }
  /// What has just been saved, if anything. Throws what the work threw.
  std::optional<std::filesystem::path> update();
  /// Null when nothing is being drawn.
  [[nodiscard]] const Progress* progress() const { return task_.is_running() ? &task_.progress() : nullptr; }
  [[nodiscard]] bool is_busy() const { return task_.is_running() || !screenshots_.empty(); }

  std::filesystem::path folder = ".";
  PictureChoice choice;
  /// For each pixel. Left out, the window's.
  std::optional<int> samples;
  /// Left out, numbered pictures.
  std::optional<MovieFormat> movie_format;

 private:
  [[nodiscard]] bool can_start(const Shot& shot) const { return !task_.is_running() && !shot.scene->models.empty(); }
  [[nodiscard]] Shot as_chosen(Shot shot) const;
  [[nodiscard]] double frame_rate_for(const Playback& playback) const;
  void record(Take take, const std::string& stem, const std::string& kind, double frame_rate);

  ThreadPool& pool_;
  BackgroundTask<std::filesystem::path> task_;
  std::list<BackgroundTask<std::filesystem::path>> screenshots_;
};

}  // namespace durer
