// Parses a block of whole OBJ lines, knowing nothing of the blocks around it.
#pragma once

#include <string>
#include <vector>

#include "formats/files/warnings.h"
#include "renderer/mesh/mesh.h"

namespace durer {

/// An index as written: positive from the file's start, 0 for none, or negative for one counted backward. The last
/// kind is stored as its distance from the chunk's first entry, minus kRelativeBias.
using ObjReference = int32_t;
inline constexpr int32_t kRelativeBias = 1 << 30;

/// One f, l or p statement.
struct ObjElement {
  uint32_t line;
  uint32_t corner_count : 30;
  uint32_t primitive : 2;
};

/// A value that holds from one element onward.
template <class T>
struct ObjSetting {
  size_t first_element;
  uint32_t line;
  T value;
};

struct ObjChunk {
  /// A vertex that could not be read is NaN, so that it keeps its index.
  Buffer<dvec3> positions;
  /// The colours as written, in 0..1 or 0..255. This may be shorter than `positions`, and is NaN for a vertex without a
  /// colour.
  std::vector<vec3> colours;
  /// ZBrush's polypaint colours, which follow the vertices in comments.
  std::vector<Rgba> polypaint;
  Buffer<vec2> uvs;
  Buffer<PackedNormal> normals;

  Buffer<ObjElement> elements;
  Buffer<ObjReference> position_references;
  /// These two are empty, or as long as position_references.
  Buffer<ObjReference> uv_references;
  Buffer<ObjReference> normal_references;

  std::vector<ObjSetting<std::string>> materials;
  std::vector<ObjSetting<std::string>> objects;
  std::vector<ObjSetting<uint32_t>> smoothing_groups;
  std::vector<ObjSetting<std::string>> libraries;

  uint32_t line_count = 0;
  /// The number of element statements, including those that were too damaged to keep.
  size_t element_statements = 0;
  bool defines_materials = false;
  Warnings warnings;
};

ObjChunk parse_obj_chunk(std::string_view text, const std::string& file);

}  // namespace durer
