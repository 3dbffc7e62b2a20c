#pragma once

#include <span>

#include "formats/obj/obj_chunk.h"

namespace durer {

/// Returns a colour for each vertex, or white if it has none. The result is empty if the file has no usable colours.
Buffer<Rgba> join_vertex_colours(std::span<const ObjChunk> chunks, const std::string& file, Warnings& warnings);

}  // namespace durer
