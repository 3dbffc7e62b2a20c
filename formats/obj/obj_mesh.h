// Joins the chunks of an OBJ file into one mesh: resolves indices, drops what is unsound, and triangulates.
#pragma once

#include "formats/obj/obj_chunk.h"
#include "renderer/scene/asset.h"

namespace durer {

/// A name and the line on which it first appears.
struct ObjName {
  std::string text;
  uint64_t line = 0;
};

struct ObjMesh {
  Mesh mesh;
  DBox bounds;
  Normalisation normalisation;
  /// The names, by material index. The first is empty, and is for elements before any usemtl.
  std::vector<ObjName> materials;
  std::vector<ObjName> libraries;
  /// The names as written, by object index. Some objects may have no elements.
  std::vector<std::string> objects{""};
};

/// Joins the chunks, and frees each as it is consumed. Throws FileError if nothing can be drawn or a limit is exceeded.
ObjMesh join_obj_chunks(std::vector<ObjChunk> chunks, const std::string& file, Warnings& warnings, ThreadPool& pool,
                        Progress& progress);

}  // namespace durer
