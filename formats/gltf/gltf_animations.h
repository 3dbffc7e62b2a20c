// glTF's animations and skins. What is damaged is skipped with a warning.
#pragma once

#include "formats/gltf/gltf_nodes.h"
#include "renderer/animation/animation.h"

namespace durer {

/// Reads the clips, skins, rest poses and morph weights. The caller must add the instances that they animate.
Animation read_gltf_animation(const GltfDocument& document, const GltfTree& tree, Warnings& warnings,
                              const Progress& progress);

}  // namespace durer
