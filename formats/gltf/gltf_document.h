// A glTF 2.0 file as tinygltf parses it. That checks few of its indices, so all access goes through here.
#pragma once

#include <span>

#include "formats/files/file_source.h"
#include "formats/files/warnings.h"
#include "formats/gltf/tinygltf.h"
#include "renderer/core/math.h"

namespace durer {

/// Null if there is no such entry.
template <class T>
const T* gltf_entry(const std::vector<T>& entries, int index) {
  return index >= 0 && static_cast<size_t>(index) < entries.size() ? &entries[static_cast<size_t>(index)] : nullptr;
}

/// A member of an extension or other JSON object; null in tinygltf's sense where there is none.
const tinygltf::Value& gltf_member(const tinygltf::Value& object, const char* name);
const tinygltf::Value& gltf_extension(const tinygltf::ExtensionMap& extensions, const char* name);
double gltf_number(const tinygltf::Value& value, double fallback);
/// As many of the components as are given replace those of `fallback`.
dvec4 gltf_vector(const std::vector<double>& numbers, dvec4 fallback);
dvec4 gltf_vector(const tinygltf::Value& array, const dvec4& fallback);

class GltfDocument {
 public:
  /// Names each extension that is not supported: in a FileError if no geometry can be had without it, or a warning.
  GltfDocument(std::filesystem::path path, FileSource& files, Warnings& warnings);

  [[nodiscard]] const tinygltf::Model& root() const { return root_; }
  [[nodiscard]] const std::string& file() const { return file_; }

  /// An accessor's elements, with normalised integers as 0..1 and sparse values applied. Throws FileError.
  [[nodiscard]] std::vector<dvec4> read(int accessor) const;
  /// Throws FileError.
  [[nodiscard]] std::unique_ptr<std::istream> open_image(const tinygltf::Image& image) const;

 private:
  void parse(std::string bytes);
  void check_extensions(Warnings* warnings) const;
  [[nodiscard]] std::string_view bytes_of_view(int view) const;
  [[nodiscard]] std::vector<dvec4> read_elements(const tinygltf::Accessor& layout) const;

  std::filesystem::path path_;
  std::string file_;
  FileSource& files_;
  tinygltf::Model root_;
};

}  // namespace durer
