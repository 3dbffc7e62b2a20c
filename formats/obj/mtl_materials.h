// Interprets MTL values as their exporters meant them. docs/formats.md lists these rules.
#pragma once

#include <span>

#include "formats/obj/mtl_reader.h"
#include "renderer/material/material.h"

namespace durer {

/// Sets every property of materials[i] from sources[i], except the maps, which must already be set. An empty source
/// leaves the default.
void interpret_materials(std::span<const std::optional<MtlMaterial>> sources, std::span<Material> materials,
                         bool has_vertex_colours, Warnings& warnings);

}  // namespace durer
