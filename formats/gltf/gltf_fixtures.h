// The cameras and lights (KHR_lights_punctual) that a glTF file's nodes carry.
#pragma once

#include "formats/gltf/gltf_nodes.h"

namespace durer {

/// Cameras come in the order of the file's list of them.
void read_gltf_fixtures(const GltfDocument& document, const GltfTree& tree, Asset& asset, Warnings& warnings);

}  // namespace durer
