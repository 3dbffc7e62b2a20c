// What a model was read from, so that a kept copy is used only while reading it again would give the same.
#pragma once

#include <set>
#include "formats/files/file_source.h"

namespace durer {

struct FileStamp {
  std::filesystem::path path;
  uint64_t size = 0;
  int64_t time = 0;
  /// A hash of pieces from all over it, for a file that is replaced with its time kept.
  uint64_t sample = 0;

  /// All 0 for a file that cannot be read.
  static FileStamp of(const std::filesystem::path& path);
  bool operator==(const FileStamp&) const = default;
};

/// A name in a file, and what it came to. A texture that was missing may have turned up since.
struct FileLookup {
  std::string written;
  std::filesystem::path named_in;
  std::optional<std::filesystem::path> found;
};

struct Provenance {
  std::string program = DURER_VERSION;
  std::vector<FileStamp> stamps;
  std::vector<FileLookup> lookups;

  [[nodiscard]] bool still_holds(FileSource& files) const;
};

/// Passes every call on, and notes the provenance. Each file is stamped when it is found, before it is read.
class NotingFiles final : public FileSource {
 public:
  explicit NotingFiles(FileSource& files);

  std::optional<std::filesystem::path> find(std::string_view written, const std::filesystem::path& named_in) override;
  [[nodiscard]] std::unique_ptr<std::istream> open(const std::filesystem::path& path) const override {
    return files_.open(path);
  }
  [[nodiscard]] std::vector<std::filesystem::path> sources() const override { return files_.sources(); }

  Provenance provenance;

 private:
  FileSource& files_;
  std::set<std::filesystem::path> stamped_;
};

}  // namespace durer
