// One glTF material as ours.
#pragma once

#include "formats/gltf/gltf_textures.h"
#include "renderer/material/material.h"

namespace durer {

/// With no `source`, it is the specification's default. Its maps are bound, so `material` must stay where it is.
void read_gltf_material(GltfValue source, GltfTextures& textures, GltfUvLayout& layout, Material& material);

/// Once the textures are loaded. `coverages` keeps what has been found of their alpha.
void finish_gltf_material(GltfValue source, std::map<const Texture*, Coverage>& coverages, Material& material);

}  // namespace durer
