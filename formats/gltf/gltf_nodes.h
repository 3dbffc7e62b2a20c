// glTF's tree of nodes, and where it puts meshes.
#pragma once

#include "formats/gltf/gltf_document.h"
#include "renderer/scene/asset.h"

namespace durer {

struct GltfTree {
  std::vector<Node> nodes;
  /// For each of those, unless the file has no nodes: the document's, and where it stands.
  std::vector<GltfValue> sources;
  std::vector<dmat4> to_asset;
  /// These name the document's meshes. A node with EXT_mesh_gpu_instancing has several.
  std::vector<Instance> instances;
};

bool is_usable_transform(const dmat4& matrix);

/// Of the default scene. A node that is missing, or met a second time, is skipped with a warning. Throws FileError.
GltfTree read_gltf_tree(const GltfDocument& document, Warnings& warnings, Progress& progress);

}  // namespace durer
