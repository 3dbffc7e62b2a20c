// The step in front of tinyobjloader. It checks each line and rewrites it as plain v, vt, vn and f statements, which
// tinyobjloader's callbacks can carry; what they cannot carry goes straight into the chunk.
#pragma once

#include "formats/obj/obj_chunk.h"

namespace durer {

/// What a rewritten v statement stands for.
enum class VertexRole : uint8_t { Position, UnreadablePosition, Colour };

struct VertexStatement {
  VertexRole role;
  uint32_t line;
};

struct NormalisedObj {
  std::string text;
  std::vector<VertexStatement> vertices;  ///< There is one entry for each v statement of `text`.
};

/// Fills in all of `chunk` but its numbers and references. Each of its elements has one f statement in the result.
NormalisedObj normalise_obj(std::string_view text, const std::string& file, ObjChunk& chunk);

}  // namespace durer
