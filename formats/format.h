// What a format's folder gives the table of formats.
#pragma once

#include <string_view>

#include "formats/files/file_source.h"
#include "renderer/core/error.h"
#include "renderer/scene/asset.h"

namespace durer {

/// What a format is recognised by.
struct FileStart {
  /// Enough to get past the comments that exporters put first.
  static constexpr size_t kBytes = 16384;

  explicit FileStart(std::istream& stream);

  std::string bytes;
  /// The same as UTF-8, from the first character that is not blank.
  std::string text;
  uint64_t file_size = 0;
};

inline constexpr dvec3 kZUp{0, 0, 1};

/// A reader was given a file of another kind.
class WrongFormat : public FileError {
 public:
  using FileError::FileError;
};

/// Throws FileError, Cancelled or std::bad_alloc.
using AssetReader = Asset(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress);

}  // namespace durer
