// Walks a stage, and lists what is to be drawn where.
#pragma once

#include "formats/usd/convert/usd_skeletons.h"

namespace durer {

/// One appearance of a shape.
struct UsdPlacement {
  /// An index into UsdWalk::shapes.
  uint32_t shape = 0;
  uint32_t node = 0;
  /// The transform to the node's coordinates.
  dmat4 offset{1};
  /// This is set if the shape has a skin or blend shapes.
  const UsdPrim* deforming = nullptr;
};

class UsdWalk {
 public:
  /// Throws FileError or Cancelled.
  UsdWalk(const UsdStage& stage, UsdNodes& nodes, UsdSkeletons& skeletons, UsdMaterials& materials,
          const std::string& file, Warnings& warnings, const Progress& progress);

  std::vector<UsdShapeSource> shapes;
  std::vector<UsdPlacement> placements;
  std::vector<AssetCamera> cameras;

 private:
  /// What a prim takes over from its ancestors.
  struct Inherited {
    bool is_visible = true;
    bool is_drawn_purpose = true;

    [[nodiscard]] bool is_drawn() const { return is_visible && is_drawn_purpose; }
  };

  Inherited inherited_by(const UsdPrim& prim, Inherited above);
  void visit(const UsdPrim& prim, uint32_t parent, Inherited above);
  void warn_of_unused(const UsdPrim& prim);
  void add_camera(const UsdPrim& prim, uint32_t node);
  /// Adds a shape, or all the copies that a PointInstancer makes.
  void add_contents(const UsdPrim& prim, uint32_t node, const dmat4& offset, std::vector<UsdPlacement>& list);
  void add_prototype(const UsdPrim& prim, const dmat4& above, Inherited state, std::vector<UsdPlacement>& list);
  void add_point_instances(const UsdPrim& instancer, uint32_t node, const dmat4& offset,
                           std::vector<UsdPlacement>& list);
  void add_placement(const UsdPlacement& placement, std::vector<UsdPlacement>& list);
  /// Throws FileError if the walk has done too much work, or if a list that holds `placed` instances is full.
  void count_step(size_t placed);

  const UsdStage& stage_;
  UsdNodes& nodes_;
  UsdSkeletons& skeletons_;
  UsdMaterials& materials_;
  const std::string& file_;
  Warnings& warnings_;
  const Progress& progress_;
  std::map<std::string, uint32_t> shapes_by_key_;
  std::vector<const UsdPrim*> open_instancers_;
  uint64_t steps_ = 0;
};

}  // namespace durer
