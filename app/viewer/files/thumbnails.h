// Small images of the recent files, which are kept in the cache folder.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "app/viewer/tasks/background_task.h"
#include "renderer/core/image.h"

namespace durer {

class Thumbnails {
 public:
  /// This is sharp at twice the usual UI scale.
  static constexpr ivec2 kSize{240, 160};

  /// Makes a file's thumbnail from the middle of a frame, and deletes those of files that are not in `recent_files`. A
  /// failure only costs the thumbnail.
  void store(const std::filesystem::path& file, const Image& frame,
             const std::vector<std::filesystem::path>& recent_files);
  /// Returns null if the file has no thumbnail.
  std::shared_ptr<const Image> find(const std::filesystem::path& file);

  /// If this is not set, thumbnails last only until the program ends.
  std::optional<std::filesystem::path> folder;

 private:
  std::map<std::filesystem::path, std::shared_ptr<const Image>> known_;
  BackgroundTask<void> writer_;
};

}  // namespace durer
