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
  /// By the mesh's material numbers. The first, with no name, is for elements before any usemtl.
  std::vector<ObjName> materials;
  std::vector<ObjName> libraries;
  /// By the mesh's object numbers, as written. Some may have no elements.
  std::vector<std::string> objects{""};
};

/// Frees the chunks as it goes. Throws FileError where nothing can be drawn or a limit is passed.
ObjMesh join_obj_chunks(std::vector<ObjChunk> chunks, const std::string& file, Warnings& warnings, ThreadPool& pool,
                        Progress& progress);

}  // namespace durer
