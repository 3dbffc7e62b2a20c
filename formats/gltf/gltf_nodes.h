// glTF's tree of nodes, and where it puts meshes.
#pragma once

#include "formats/gltf/gltf_document.h"
#include "renderer/animation/clip.h"
#include "renderer/scene/asset.h"

namespace durer {

struct GltfInstance : Instance {
  /// From the mesh's coordinates to its node's.
  Trs offset;
};

struct GltfTree {
  std::vector<Node> nodes;
  /// For each of those, unless the file has no nodes: the document's, and where it stands.
  std::vector<GltfValue> sources;
  std::vector<dmat4> to_asset;
  /// These name the document's meshes. A node with EXT_mesh_gpu_instancing has several.
  std::vector<GltfInstance> instances;
  /// For each of the document's nodes, ours or kNoIndex.
  std::vector<uint32_t> numbers;

  [[nodiscard]] uint32_t number_of(GltfValue index) const {
    const size_t place = index.index().value_or(SIZE_MAX);
    return place < numbers.size() ? numbers[place] : kNoIndex;
  }
};

/// Without a matrix, the one that these give is the node's.
Trs trs_of(GltfValue node);
bool is_usable_transform(const dmat4& matrix);

/// Of the default scene. A node that is missing, or met a second time, is skipped with a warning. Throws FileError.
GltfTree read_gltf_tree(const GltfDocument& document, Warnings& warnings, Progress& progress);

}  // namespace durer
