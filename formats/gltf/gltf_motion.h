// Determines which of a glTF file's meshes move or deform, and puts them in the file's rest pose.
#pragma once

#include "formats/gltf/gltf_animations.h"
#include "formats/gltf/gltf_meshes.h"

namespace durer {

class GltfMotion {
 public:
  GltfMotion(const GltfDocument& document, const GltfTree& tree, Warnings& warnings, ThreadPool& pool,
             const Progress& progress);

  /// moves() is true if a clip animates the node or an ancestor. deforms() is true if the node has a skin, or morph
  /// weights that are not always 0.
  [[nodiscard]] bool moves(uint32_t node) const { return moves_[node]; }
  [[nodiscard]] bool deforms(uint32_t node) const { return morphs_[node] || skin_of(node) != kNoIndex; }

  /// Returns true if the node's meshes can be batched with others and rigidly skinned to the node.
  [[nodiscard]] bool can_skin_rigidly(uint32_t node) const;
  /// Adds a rigidly skinned batch. `geometry` must have attributes, and `nodes` has the node of each of its source
  /// vertices.
  void add_rigidly_skinned(std::shared_ptr<const Geometry> geometry, std::span<const uint32_t> nodes, uint32_t mesh,
                           uint32_t instance);

  /// Reads the skinning and morph data of `mesh`. `geometry` must have been built from it, with attributes.
  std::shared_ptr<const Deformation> read_deformation(const GltfMesh& mesh, std::shared_ptr<const Geometry> geometry);

  struct DeformedMesh {
    std::shared_ptr<const Geometry> geometry;
    /// For a skinned mesh, this replaces the node's transform.
    std::optional<dmat4> transform;
  };
  /// Adds a deformer, which applies to the animated instances that are added until the next one. `mesh` is the index
  /// that the caller gives the result.
  DeformedMesh deform_node(uint32_t node, std::shared_ptr<const Deformation> source, uint32_t mesh);
  void add_animated_instance(uint32_t instance, const Trs& offset, bool is_deformed);

  /// Moves the animation into the asset. `first` is added to the mesh and instance indices that were given.
  void finish(uint32_t first, const DBox& still_bounds, Asset& asset) &&;

 private:
  [[nodiscard]] uint32_t skin_of(uint32_t node) const;
  void read_targets(const GltfMesh& mesh, Deformation& deformation);

  const GltfDocument& document_;
  const GltfTree& tree_;
  Warnings& warnings_;
  ThreadPool& pool_;
  const Progress& progress_;
  Animation animation_;
  NodeState stored_;
  std::vector<bool> moves_;
  std::vector<bool> morphs_;
  /// True for each node that a clip may mirror.
  std::vector<bool> mirrors_;
  uint64_t morphed_vertices_ = 0;
  uint64_t deformed_vertices_ = 0;
};

}  // namespace durer
