#include "app/viewer/files/file_watch.h"

#include <utility>

namespace durer {

/// A missing file also has a stamp, which consists of the error values.
FileWatch::Stamp FileWatch::stamp_of(const std::filesystem::path& file) {
  std::error_code ignored;
  return {std::filesystem::last_write_time(file, ignored), std::filesystem::file_size(file, ignored)};
}

void FileWatch::restart(std::span<const std::filesystem::path> files) {
  read_.clear();
  add(files);
}

void FileWatch::add(std::span<const std::filesystem::path> files) {
  for (const std::filesystem::path& file : files) {
    if (read_.count(file) == 0) read_[file] = stamp_of(file);
  }
  last_seen_ = read_;
}

bool FileWatch::look() {
  Stamps now = read_;
  for (auto& [file, stamp] : now) stamp = stamp_of(file);
  const bool is_steady = std::exchange(last_seen_, now) == now;
  return is_steady && std::exchange(read_, now) != now;
}

}  // namespace durer
