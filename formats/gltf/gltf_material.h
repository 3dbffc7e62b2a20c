// Converts one glTF material to a Material.
#pragma once

#include "formats/gltf/gltf_textures.h"
#include "renderer/material/material.h"

namespace durer {

/// Reads a material, or the specification's default if there is no `source`. Its maps are bound by address, so
/// `material` must not move.
void read_gltf_material(GltfValue source, GltfTextures& textures, GltfUvLayout& layout, Material& material);

/// Completes a material after the textures are loaded. `coverages` caches the analysis of their alpha.
void finish_gltf_material(GltfValue source, std::map<const Texture*, Coverage>& coverages, Material& material);

}  // namespace durer
