// The interface between a format's folder and the table of formats.
#pragma once

#include <string_view>

#include "formats/files/file_source.h"
#include "renderer/core/error.h"
#include "renderer/scene/scene.h"

namespace durer {

/// The start of a file, by which its format is recognised.
struct FileStart {
  /// This is enough to get past the comments that exporters write first.
  static constexpr size_t kBytes = 16384;

  explicit FileStart(std::istream& stream);

  std::string bytes;
  /// The bytes decoded as UTF-8, from the first character that is not blank.
  std::string text;
  uint64_t file_size = 0;
};

inline constexpr dvec3 kZUp{0, 0, 1};

/// This is thrown if a reader is given a file of another format.
class WrongFormat : public FileError {
 public:
  using FileError::FileError;
};

/// Reads a file into an asset. Throws FileError, Cancelled or std::bad_alloc.
using AssetReader = Asset(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress);

/// What the reader of a list uses to load the models that it names.
class ModelLoader {
 public:
  ModelLoader(ThreadPool& threads, Progress& watcher) : pool(threads), progress(watcher) {}
  virtual ~ModelLoader() = default;

  /// Loads one model, and rejects a list. Throws FileError or Cancelled.
  virtual Model load_model(const std::filesystem::path& path) = 0;

  ThreadPool& pool;
  Progress& progress;
};

}  // namespace durer
