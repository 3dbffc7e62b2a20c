// Notices when files change, by asking for their size and time, which works on every system and over a network.
#pragma once

#include <filesystem>
#include <map>
#include <span>

namespace durer {

class FileWatch {
 public:
  static constexpr int kMsBetweenLooks = 200;

  /// Records the files' current state as read. Call this before reading them, so that no change is missed.
  void restart(std::span<const std::filesystem::path> files);
  /// Adds the files that the loaded model refers to.
  void add(std::span<const std::filesystem::path> files);
  /// Polls the files. Returns true if any has changed and none has changed since the previous poll, so that a file that
  /// is still being written is not reloaded.
  bool look();

 private:
  using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;
  using Stamps = std::map<std::filesystem::path, Stamp>;

  static Stamp stamp_of(const std::filesystem::path& file);

  Stamps read_;
  Stamps last_seen_;
};

}  // namespace durer
