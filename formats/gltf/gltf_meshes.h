// glTF's mesh primitives: read from their accessors once, and then added to a mesh of ours once or many times.
#pragma once

#include <map>

#include "formats/gltf/gltf_document.h"
#include "formats/mesh/plain_mesh.h"

namespace durer {

struct GltfPrimitive {
  int mode = 0;
  uint32_t material = 0;  ///< ours
  std::vector<dvec4> positions;
  std::vector<dvec4> normals;
  std::vector<vec2> uvs;
  std::vector<Rgba> colours;
  std::vector<uint32_t> indices;
};

struct GltfMesh {
  std::vector<GltfPrimitive> primitives;
  /// See Geometry::position_steps.
  uint32_t position_steps = 0;

  [[nodiscard]] size_t vertex_count() const;
  void add_to(PlainMesh& mesh, const dmat4& transform) const;
};

/// Numbers the materials as it meets them.
class GltfMeshReader {
 public:
  GltfMeshReader(const GltfDocument& document, Warnings& warnings) : document_(document), warnings_(warnings) {}

  /// About how many triangles, lines and points it has, with nothing read.
  [[nodiscard]] uint64_t size_of(uint32_t mesh) const;
  /// A primitive that cannot be read is skipped with a warning.
  GltfMesh read(uint32_t mesh);

  /// For each of our materials, the document's or -1.
  std::vector<int> materials;
  bool has_colours_without_material = false;

 private:
  GltfPrimitive read_primitive(const tinygltf::Primitive& source);
  [[nodiscard]] const tinygltf::Accessor* positions_of(const tinygltf::Primitive& source) const;

  const GltfDocument& document_;
  Warnings& warnings_;
  std::map<int, uint32_t> material_numbers_;
};

}  // namespace durer
