// Notices when files change, by asking for their size and time, which works on every system and over a network.
#pragma once

#include <filesystem>
#include <map>
#include <span>

namespace durer {

class FileWatch {
 public:
  static constexpr int kMsBetweenLooks = 200;

  /// The files as they are now count as read. To be called before reading them, so that no change is missed.
  void restart(std::span<const std::filesystem::path> files);
  /// Also follows those that the reading led to.
  void add(std::span<const std::filesystem::path> files);
  /// Whether any has changed, and all have then stayed the same since the last look. A file that is still being
  /// written is thus left alone.
  bool look();

 private:
  using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;
  using Stamps = std::map<std::filesystem::path, Stamp>;

  static Stamp stamp_of(const std::filesystem::path& file);

  Stamps read_;
  Stamps last_seen_;
};

}  // namespace durer
