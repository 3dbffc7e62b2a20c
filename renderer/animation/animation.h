// What moves in an asset: its clips, its skins, and the meshes that they carry or bend.
#pragma once

#include "renderer/animation/clip.h"
#include "renderer/animation/deform.h"
#include "renderer/scene/asset.h"

namespace durer {

struct Skin {
  /// Nodes. One that is kNoIndex leaves its vertices where they are.
  std::vector<uint32_t> joints;
  /// Beside those: from the mesh's coordinates to the joint's.
  std::vector<dmat4> inverse_binds;
  /// Otherwise it carries a batch of small meshes, each whole on its own node.
  bool is_skeleton = true;
};

/// Where the nodes stand, and the weights of all their morph targets.
struct NodeState {
  std::vector<dmat4> to_asset;
  std::vector<double> weights;
};

/// One node's copy of a mesh that bends. It has a mesh of the asset's to itself.
struct Deformer {
  std::shared_ptr<const Deformation> source;
  uint32_t mesh = 0;
  uint32_t skin = kNoIndex;
  /// In NodeState::weights.
  uint32_t first_weight = 0;
};

/// An instance that does not stay as it is.
struct Follower {
  uint32_t instance = 0;
  /// From the mesh's coordinates to its node's. With a skin, neither counts.
  dmat4 offset{1};
  uint32_t deformer = kNoIndex;
};

/// A deformer at one moment, before its vertices are moved.
struct DeformerPose {
  DeformerPose(const Deformer& deformer, std::span<const Skin> skins, const NodeState& state);

  /// Makes `result`, a copy of the source's geometry, ready to be deformed.
  [[nodiscard]] DeformJob job_for(Geometry& result) const;
  /// If it is not morphed and all its joints move as one: that motion.
  [[nodiscard]] std::optional<dmat4> rigid_motion() const;
  /// A skinned mesh's instance has this transform. It mirrors where the joints do, which keeps the fronts outward.
  [[nodiscard]] dmat4 instance_transform() const;

  const Deformation& source;
  std::span<const double> weights;
  /// From the mesh's own coordinates, for each joint that it uses; with no skin, just the identity.
  std::vector<dmat4> matrices;
  /// These hold the result: in the asset's coordinates or, with no skin, the mesh's.
  DBox bounds;
};

struct Animation {
  std::vector<Clip> clips;
  std::vector<Skin> skins;
  std::vector<Deformer> deformers;
  std::vector<Follower> followers;
  /// For each node.
  std::vector<Trs> rest;
  /// The nodes' own, one after another; and for each node where its own start, with the end of them all last.
  std::vector<double> weights;
  std::vector<uint32_t> first_weights;
  /// Of the instances that are not followers.
  DBox still_bounds;

  /// Later clips override earlier ones.
  [[nodiscard]] NodeState state_at(const Asset& asset, std::span<const Clip* const> playing, double seconds) const;
  /// Of a follower. One that has left the range of numbers shrinks to nothing.
  [[nodiscard]] dmat4 transform_of(const Follower& follower, const Asset& asset, std::span<const DeformerPose> poses,
                                   const NodeState& state) const;
  [[nodiscard]] std::vector<DeformerPose> deformer_poses(const NodeState& state) const;
  /// They may be a little too large.
  [[nodiscard]] DBox bounds_in(const Asset& asset, std::span<const DeformerPose> poses, const NodeState& state) const;
  /// Once all else is set.
  void find_clip_bounds(const Asset& asset, ThreadPool& pool, const Progress& progress);
};

}  // namespace durer
