// Saves screenshots and turntables in the background. Nothing is ever overwritten.
#pragma once

#include <filesystem>

#include "app/viewer/background_task.h"
#include "engine/settings.h"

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

  /// Files are named after `stem`. Neither does anything while the last is still at work.
  void screenshot(const Shot& shot, const std::string& stem) { start(shot, stem, false); }
  /// Into a new folder.
  void turntable(const Shot& shot, const std::string& stem) { start(shot, stem, true); }
  void cancel() { task_.cancel(); }
  /// What has just been saved, if anything. Throws what the work threw.
  std::optional<std::filesystem::path> update();
  /// Null when there is no work under way.
  [[nodiscard]] const Progress* progress() const { return task_.is_running() ? &task_.progress() : nullptr; }

  std::filesystem::path folder = ".";
  PictureChoice choice;

 private:
  void start(Shot shot, const std::string& stem, bool turns);

  ThreadPool& pool_;
  BackgroundTask<std::filesystem::path> task_;
};

}  // namespace durer
