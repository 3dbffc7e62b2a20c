// UsdSkel: skeletons become nodes, and skins and blend shapes become deformers.
#pragma once

#include "formats/usd/convert/usd_nodes.h"
#include "formats/usd/convert/usd_shape.h"

namespace durer {

class UsdSkeletons {
 public:
  UsdSkeletons(const UsdStage& stage, UsdNodes& nodes, const std::string& file, Warnings& warnings)
      : stage_(stage), nodes_(nodes), file_(file), warnings_(warnings) {}

  /// Adds the joints of a skeleton below its own node, which must be the last one.
  void add_joints(const UsdPrim& skeleton, uint32_t node);
  /// Returns true if a shape has a skin or blend shapes. It then gives the shape's node its morph weights.
  bool prepare(const UsdPrim& shape, uint32_t node);

  struct Deformed {
    std::shared_ptr<const Geometry> geometry;
    dmat4 transform;
  };
  /// Adds a deformer, and returns its mesh in the first pose. `geometry` must have been built from `shape` with vertex
  /// numbers, `mesh` is the index that the caller gives the result, and the nodes must be closed.
  Deformed deform_shape(const UsdPrim& prim, uint32_t node, const UsdShape& shape,
                        std::shared_ptr<const Geometry> geometry, uint32_t mesh, ThreadPool& pool);

 private:
  /// Returns the target of a relationship that prims inherit within a SkelRoot, or null.
  [[nodiscard]] const UsdPrim* inherited_target(const UsdPrim& prim, std::string_view relationship) const;
  uint32_t add_skin(const UsdPrim& prim, const UsdShape& shape, Deformation& deformation);
  void add_blend_shapes(const UsdPrim& prim, const UsdShape& shape, Deformation& deformation);

  const UsdStage& stage_;
  UsdNodes& nodes_;
  const std::string& file_;
  Warnings& warnings_;
  /// The node of each joint of each skeleton.
  std::map<const UsdPrim*, std::vector<uint32_t>> joint_nodes_;
  std::optional<NodeState> first_pose_;
  uint64_t morphed_vertices_ = 0;
  uint64_t deformed_vertices_ = 0;
};

}  // namespace durer
