// Decides which of a glTF file's meshes move or bend, and puts those in the pose that the file is stored in.
#pragma once

#include "formats/gltf/gltf_animations.h"
#include "formats/gltf/gltf_meshes.h"

namespace durer {

class GltfMotion {
 public:
  GltfMotion(const GltfDocument& document, const GltfTree& tree, Warnings& warnings, ThreadPool& pool,
             const Progress& progress);

  /// Whether a clip moves the node or an ancestor; whether it has a skin, or weights that are not always 0.
  [[nodiscard]] bool moves(uint32_t node) const { return moves_[node]; }
  [[nodiscard]] bool bends(uint32_t node) const { return morphs_[node] || skin_of(node) != kNoIndex; }

  /// Whether the node's meshes can be merged with others, and carried from where they are stored to where it goes.
  [[nodiscard]] bool can_carry(uint32_t node) const;
  /// `geometry` is such a batch, with attributes, and `nodes` has the node of each vertex that it was made of.
  void add_carried(std::shared_ptr<const Geometry> geometry, std::span<const uint32_t> nodes, uint32_t mesh,
                   uint32_t instance);

  /// `geometry` was made of `mesh`, with attributes.
  std::shared_ptr<const Deformation> read_deformation(const GltfMesh& mesh, std::shared_ptr<const Geometry> geometry);

  struct Bent {
    std::shared_ptr<const Geometry> geometry;
    /// With a skin, in place of the node's.
    std::optional<dmat4> transform;
  };
  /// Adds a deformer, which the followers after it have until the next. `mesh` is the place that the caller gives the
  /// result.
  Bent bend(uint32_t node, std::shared_ptr<const Deformation> source, uint32_t mesh);
  void add_follower(uint32_t instance, const Trs& offset, bool is_bent);

  /// The places that it was given count from `first` among the asset's meshes and instances.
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
  /// Whether a clip may turn it inside out.
  std::vector<bool> mirrors_;
  uint64_t morphed_vertices_ = 0;
  uint64_t deformed_vertices_ = 0;
};

}  // namespace durer
