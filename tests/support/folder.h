#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace durer::test {

/// A new, empty folder that is removed afterwards. Names are UTF-8 and may have subfolders.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  [[nodiscard]] std::filesystem::path path(std::string_view name = "") const;
  [[nodiscard]] std::string name(std::string_view name) const;
  /// Returns the file's full name.
  std::string write(std::string_view name, std::string_view bytes) const;
  [[nodiscard]] std::string read(std::string_view name) const;

 private:
  std::filesystem::path root_;
};

std::string read_file(const std::filesystem::path& path);

}  // namespace durer::test
