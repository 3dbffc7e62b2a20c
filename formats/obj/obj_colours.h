#pragma once

#include <span>

#include "formats/obj/obj_chunk.h"

namespace durer {

/// A colour for each of the file's vertices, white where it gives none; or nothing, if it gives none worth using.
Buffer<Rgba> join_vertex_colours(std::span<const ObjChunk> chunks, const std::string& file, Warnings& warnings);

}  // namespace durer
