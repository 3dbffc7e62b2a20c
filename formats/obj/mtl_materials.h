// From what an MTL says to what its exporter meant. docs/formats.md lists these rules.
#pragma once

#include <span>

#include "formats/obj/mtl_reader.h"
#include "renderer/material/material.h"

namespace durer {

/// Sets everything but the maps, which must be in place, of materials[i] from sources[i]. An empty source stays
/// default.
void interpret_materials(std::span<const std::optional<MtlMaterial>> sources, std::span<Material> materials,
                         bool has_vertex_colours, Warnings& warnings);

}  // namespace durer
