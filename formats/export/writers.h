// The writers of the export formats. None touches the disk.
#pragma once

#include <functional>
#include <set>
#include "formats/export/export_parts.h"

namespace durer {

struct ExportedFiles {
  std::string model;
  /// The names and contents of the files that belong beside the model.
  std::vector<std::pair<std::string, std::string>> companions;
  /// What the format cannot hold, each as a noun phrase.
  std::set<std::string> losses;
  /// Returns a free name for a companion, which is the model's stem and this ending.
  std::function<std::string(const std::string& ending)> name_companion;
};

/// These throw LimitExceeded or Cancelled.
void write_glb(const ExportParts& scene, ExportedFiles& files, const Progress& progress);
void write_obj(const ExportParts& scene, ExportedFiles& files, const Progress& progress);
void write_ply(const ExportParts& scene, ExportedFiles& files, const Progress& progress);
void write_stl(const ExportParts& scene, ExportedFiles& files, const Progress& progress);

/// Appends a value's bytes. All supported processors are little-endian, like the binary formats.
template <class T>
void append_bytes(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Returns true if floats would lose detail, because the model is far from the origin.
inline bool needs_doubles(const DBox& bounds) { return glm::length(bounds.centre()) > 100 * bounds.radius(); }

/// Returns the texture's original JPEG file if it has one, and otherwise a PNG file.
std::string encoded_texture(const Texture& texture);

}  // namespace durer
