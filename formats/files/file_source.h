// The source of a model's file and of the files that it refers to.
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

  /// Resolves the name `written`, which occurs in the file `named_in`. Only one thread may call this at a time.
  virtual std::optional<std::filesystem::path> find(std::string_view written,
                                                    const std::filesystem::path& named_in) = 0;
  /// Opens a file. Any thread may call this. Throws FileError.
  [[nodiscard]] virtual std::unique_ptr<std::istream> open(const std::filesystem::path& path) const = 0;
  /// Lists the files on disk that have been used so far, with the model's own file last.
  [[nodiscard]] virtual std::vector<std::filesystem::path> sources() const { return {}; }

  /// Receives partial results from the reader. It is null if no preview is wanted.
  Preview* preview = nullptr;
  /// The choices that replace the file's own in its variant sets, in the form that names_variant() reads.
  std::string variants;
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
