// Reads glTF mesh primitives from their accessors.
#pragma once

#include "formats/gltf/gltf_accessors.h"
#include "formats/gltf/gltf_materials.h"
#include "formats/mesh/plain_mesh.h"

namespace durer {

/// The values are those of the glTF specification.
enum class GltfMode : uint8_t { Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan };

struct GltfPrimitive {
  GltfMode mode = GltfMode::Triangles;
  uint32_t material = 0;  ///< The index among the asset's materials.
  GltfElements positions;
  GltfElements normals;
  GltfElements tangents;
  /// The UV sets in our order, with v upward.
  std::vector<std::vector<vec2>> uvs;
  std::vector<Rgba> colours;
  std::vector<uint32_t> indices;
  /// Each set has four joints and four weights for a vertex.
  std::vector<std::pair<GltfElements, GltfElements>> joints_and_weights;
  GltfValue targets;
  /// True if the CAD helper gave each face vertices of its own, so that an edge with one triangle is a face's boundary.
  bool has_separate_faces = false;
};

struct GltfMesh {
  std::vector<GltfPrimitive> primitives;
  /// See Geometry::position_steps.
  uint32_t position_steps = 0;
  /// See GltfMaterials::Demands.
  bool needs_own_units = false;

  [[nodiscard]] size_t vertex_count() const;
  /// Estimates the number of primitives. Unused vertices count too, because batching copies them.
  [[nodiscard]] uint64_t size() const;
  void add_to(PlainMesh& mesh, const dmat4& transform) const;
};

/// Reads a mesh, except for its splats. A primitive that cannot be read is skipped with a warning.
GltfMesh read_gltf_mesh(const GltfDocument& document, GltfValue mesh, GltfMaterials& materials, Warnings& warnings);

}  // namespace durer
