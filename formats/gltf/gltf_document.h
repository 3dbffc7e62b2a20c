// A glTF 2.0 file: its JSON, its buffers and its images' bytes.
#pragma once

#include <deque>

#include "formats/files/file_source.h"
#include "formats/files/warnings.h"
#include "formats/gltf/gltf_value.h"

namespace durer {

class GltfDocument {
 public:
  /// Reads the file. Each unsupported extension is named in a warning, or in a FileError if the geometry depends on it.
  GltfDocument(std::filesystem::path path, FileSource& files, Warnings& warnings);

  [[nodiscard]] GltfValue root() const { return GltfValue(*json_); }
  [[nodiscard]] const std::string& file() const { return file_; }

  /// Returns a buffer view's bytes, decompressed. They are valid for the document's lifetime. This and open_image()
  /// throw FileError, and only one thread may call them at a time.
  [[nodiscard]] std::string_view bytes_of_view(GltfValue index) const;
  [[nodiscard]] std::unique_ptr<std::istream> open_image(GltfValue image) const;

 private:
  void parse(std::string_view text);
  void read_buffers(std::string_view binary_chunk);
  void check_extensions(Warnings& warnings) const;
  [[nodiscard]] std::string_view bytes_of_range(GltfValue range, size_t view) const;
  [[nodiscard]] std::string_view keep(std::string bytes) const { return kept_.emplace_back(std::move(bytes)); }

  std::filesystem::path path_;
  std::string file_;
  FileSource& files_;
  std::shared_ptr<const nlohmann::json> json_;
  std::vector<std::string_view> buffers_;
  mutable std::map<size_t, std::string_view> decompressed_;
  mutable std::deque<std::string> kept_;
};

}  // namespace durer
