// Records the inputs of a model, so that a cached copy is used only while reading it again would give the same result.
#pragma once

#include <set>
#include "formats/files/file_source.h"

namespace durer {

struct FileStamp {
  std::filesystem::path path;
  uint64_t size = 0;
  int64_t time = 0;
  /// A hash of samples from all over the file, which detects a replacement that keeps the modification time.
  uint64_t sample = 0;

  /// Stamps a file. All values are 0 if it cannot be read.
  static FileStamp of(const std::filesystem::path& path);
  bool operator==(const FileStamp&) const = default;
};

/// A file name in a model, and the path that it resolved to. A texture that was missing may have appeared since.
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

/// Forwards every call to another source and records the provenance. Each file is stamped when it is found, before it
/// is read.
class RecordingFiles final : public FileSource {
 public:
  explicit RecordingFiles(FileSource& files);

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
