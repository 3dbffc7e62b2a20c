// glTF's tree of nodes, and where it puts meshes.
#pragma once

#include "formats/gltf/gltf_document.h"
#include "renderer/scene/asset.h"

namespace durer {

struct GltfTree {
  std::vector<Node> nodes;
  /// These name the document's meshes. A node with EXT_mesh_gpu_instancing has several.
  std::vector<Instance> instances;
};

/// Of the default scene. A node that is missing, or met a second time, is skipped with a warning. Throws FileError.
GltfTree read_gltf_tree(const GltfDocument& document, Warnings& warnings, Progress& progress);

}  // namespace durer
