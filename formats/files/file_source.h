// Where a model and the files that it names come from.
#pragma once

#include <filesystem>
#include <istream>
#include <map>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer {

class Preview;

class FileSource {
 public:
  virtual ~FileSource() = default;

  /// The file that `written`, found inside the file `named_in`, stands for. For one thread at a time.
  virtual std::optional<std::filesystem::path> find(std::string_view written,
                                                    const std::filesystem::path& named_in) = 0;
  /// Throws FileError. For any thread.
  [[nodiscard]] virtual std::unique_ptr<std::istream> open(const std::filesystem::path& path) const = 0;
  /// The files on disk that it has drawn on so far, the model's own last.
  [[nodiscard]] virtual std::vector<std::filesystem::path> sources() const { return {}; }

  /// Where a reader may show what it has so far. Null if nobody is watching.
  Preview* preview = nullptr;
};

/// Files held in memory, such as the built-in sample. Their bytes must outlive it.
class MemoryFiles : public FileSource {
 public:
  explicit MemoryFiles(std::map<std::string, std::string_view> files) : files_(std::move(files)) {}

  std::optional<std::filesystem::path> find(std::string_view written,
                                            const std::filesystem::path& /*named_in*/) override {
    if (files_.count(std::string(written)) == 0) return std::nullopt;
    return path_from_utf8(written);
  }
  [[nodiscard]] std::unique_ptr<std::istream> open(const std::filesystem::path& path) const override {
    return open_memory(files_.at(utf8_of(path)));
  }

 private:
  std::map<std::string, std::string_view> files_;
};

}  // namespace durer
