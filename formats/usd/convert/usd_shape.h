// Reads the meshes, points, curves and solids of a stage.
#pragma once

#include "formats/mesh/plain_mesh.h"
#include "formats/usd/convert/usd_materials.h"
#include "formats/usd/convert/usd_primvar.h"

namespace durer {

/// The positions and the faces of a shape. A face of one or two corners is a point or a line.
struct UsdTopology {
  UsdValuePointer points;
  UsdValuePointer face_sizes;
  UsdValuePointer corners;
  /// For a curve, the curve to which each segment belongs. Otherwise it is empty.
  std::vector<uint32_t> owners;
};

/// Returns nothing if the prim is not one of the basic solids.
std::optional<UsdTopology> topology_of_solid(const UsdStage& stage, const UsdPrim& prim);
bool is_usd_shape(const UsdPrim& prim);

/// A shape with its materials. Shapes with equal keys are equal.
struct UsdShapeSource {
  UsdShapeSource(const UsdPrim& shape, const UsdStage& stage, UsdMaterials& materials);

  const UsdPrim* prim;
  /// The first has no subset, and takes the faces that the others leave.
  std::vector<std::pair<const UsdPrim*, const UsdMaterial*>> parts;
  std::string key;
};

class UsdShape {
 public:
  UsdShape(const UsdShapeSource& source, const UsdStage& stage, const std::string& file, Warnings& warnings);

  void add_to(PlainMesh& mesh, const dmat4& transform) const;
  /// Estimates the number of primitives.
  [[nodiscard]] uint64_t size() const {
    return corners_.size() > 2 * faces_.size() ? corners_.size() - 2 * faces_.size() : faces_.size();
  }
  [[nodiscard]] size_t point_count() const { return points_->size(); }
  [[nodiscard]] size_t vertex_count() const { return vertices_.size(); }
  [[nodiscard]] uint32_t point_of(size_t vertex) const { return vertices_[vertex].point; }

 private:
  /// A point with one combination of attributes.
  struct ShapeVertex {
    uint32_t point = 0;
    vec3 normal{0};
    std::array<vec2, kMaxUvSets> uvs{};
    std::optional<Rgba> colour;
    size_t uv_sets = 0;

    bool operator==(const ShapeVertex&) const = default;
  };
  struct Face {
    uint32_t size;
    uint32_t material;
  };

  uint32_t index_of(const ShapeVertex& vertex);

  UsdValuePointer points_;
  std::vector<ShapeVertex> vertices_;
  /// These link the vertices of each point, from the latest back.
  std::vector<uint32_t> latest_;
  std::vector<uint32_t> earlier_;
  std::vector<Face> faces_;
  std::vector<uint32_t> corners_;
  bool is_left_handed_;
};

}  // namespace durer
