// The animation of an asset: its clips, its skins, and the meshes that they move or deform.
#pragma once

#include "renderer/animation/clip.h"
#include "renderer/animation/deform.h"
#include "renderer/scene/asset.h"

namespace durer {

struct Skin {
  /// The joints, as node indices. A joint that is kNoIndex leaves its vertices unmoved.
  std::vector<uint32_t> joints;
  /// For each joint, the transform from the mesh's coordinates to the joint's.
  std::vector<dmat4> inverse_binds;
  /// If this is false, the skin is synthetic: it rigidly skins a batch of small meshes, each to its own node.
  bool is_skeleton = true;
};

/// The transform of every node, and the weights of all their morph targets.
struct NodeState {
  std::vector<dmat4> to_asset;
  std::vector<double> weights;
};

/// One node's instance of a deforming mesh. It has exclusive use of one of the asset's meshes.
struct Deformer {
  std::shared_ptr<const Deformation> source;
  uint32_t mesh = 0;
  uint32_t skin = kNoIndex;
  /// The index of its first morph weight in NodeState::weights.
  uint32_t first_weight = 0;
};

/// An instance that moves or deforms.
struct AnimatedInstance {
  uint32_t instance = 0;
  /// The transform from the mesh's coordinates to its node's. A skinned mesh ignores both this and the node.
  dmat4 offset{1};
  uint32_t deformer = kNoIndex;
};

/// The pose of a deformer at one time, before its vertices are transformed.
struct DeformerPose {
  DeformerPose(const Deformer& deformer, std::span<const Skin> skins, const NodeState& state);

  /// Prepares the job that deforms `result`, which is a copy of the source geometry.
  [[nodiscard]] DeformJob job_for(Geometry& result) const;
  /// Returns the common transform if no morph target is active and all joints move together.
  [[nodiscard]] std::optional<dmat4> rigid_motion() const;
  /// Returns the transform of a skinned mesh's instance. It mirrors if the joints do, which keeps the front faces
  /// outward.
  [[nodiscard]] dmat4 instance_transform() const;

  const Deformation& source;
  std::span<const double> weights;
  /// The matrix of each joint in use, from the mesh's own coordinates. Without a skin there is only the identity.
  std::vector<dmat4> matrices;
  /// The bounds of the result, in the asset's coordinates, or in the mesh's if there is no skin.
  DBox bounds;
};

struct Animation {
  std::vector<Clip> clips;
  std::vector<Skin> skins;
  std::vector<Deformer> deformers;
  std::vector<AnimatedInstance> animated_instances;
  /// The rest transform of each node.
  std::vector<Trs> rest;
  /// The default morph weights of all nodes, and the offset of each node's weights followed by their total.
  std::vector<double> weights;
  std::vector<uint32_t> first_weights;
  /// The bounds of the instances that are not animated.
  DBox still_bounds;

  /// Evaluates the clips at a time. Later clips override earlier ones.
  [[nodiscard]] NodeState state_at(const Asset& asset, std::span<const Clip* const> playing, double seconds) const;
  /// Returns the transform of an animated instance. If it overflows, the instance is scaled to zero.
  [[nodiscard]] dmat4 transform_of(const AnimatedInstance& animated, const Asset& asset,
                                   std::span<const DeformerPose> poses, const NodeState& state) const;
  [[nodiscard]] std::vector<DeformerPose> deformer_poses(const NodeState& state) const;
  /// Returns conservative bounds of the posed asset.
  [[nodiscard]] DBox bounds_in(const Asset& asset, std::span<const DeformerPose> poses, const NodeState& state) const;
  /// Computes the bounds of each clip. Call this after all other fields are set.
  void find_clip_bounds(const Asset& asset, ThreadPool& pool, const Progress& progress);
};

}  // namespace durer
