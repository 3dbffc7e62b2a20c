// Reads glTF's node hierarchy and the instances that it places.
#pragma once

#include "formats/gltf/gltf_document.h"
#include "formats/mesh/asset_builder.h"
#include "renderer/animation/clip.h"

namespace durer {

struct GltfInstance : Instance {
  /// The transform from the mesh's coordinates to its node's.
  Trs offset;
};

struct GltfTree {
  std::vector<Node> nodes;
  /// For each node, its JSON object and its transform to the asset. These are empty if the file has no nodes.
  std::vector<GltfValue> sources;
  std::vector<dmat4> to_asset;
  /// True for a node that KHR_node_visibility hides, and for its descendants. Their meshes and lights are left out.
  std::vector<bool> is_hidden;
  /// The instances refer to the document's meshes. A node with EXT_mesh_gpu_instancing has several.
  std::vector<GltfInstance> instances;
  /// For each of the document's nodes, its index in `nodes`, or kNoIndex.
  std::vector<uint32_t> numbers;

  [[nodiscard]] uint32_t number_of(GltfValue index) const {
    const size_t place = index.index().value_or(SIZE_MAX);
    return place < numbers.size() ? numbers[place] : kNoIndex;
  }
};

/// Returns a node's translation, rotation and scale, decomposing its matrix if it has one.
Trs trs_of(GltfValue node);

/// Reads the default scene. A node that is missing or visited twice is skipped with a warning. Throws FileError.
GltfTree read_gltf_tree(const GltfDocument& document, Warnings& warnings, Progress& progress);

}  // namespace durer
