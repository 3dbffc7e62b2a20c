#pragma once

#include "formats/files/file_source.h"

namespace durer {

/// Serves other bytes in place of one file, such as its unpacked or converted form. Other files are found as before.
class ReplacedFile final : public FileSource {
 public:
  ReplacedFile(FileSource& files, std::filesystem::path path, std::string bytes)
      : files_(files), path_(std::move(path)), bytes_(std::move(bytes)) {
    preview = files.preview;
  }

  std::optional<std::filesystem::path> find(std::string_view written, const std::filesystem::path& named_in) override {
    return files_.find(written, named_in);
  }
  [[nodiscard]] std::unique_ptr<std::istream> open(const std::filesystem::path& path) const override {
    return path == path_ ? open_memory(bytes_) : files_.open(path);
  }
  [[nodiscard]] std::vector<std::filesystem::path> sources() const override { return files_.sources(); }

 private:
  FileSource& files_;
  std::filesystem::path path_;
  std::string bytes_;
};

}  // namespace durer
