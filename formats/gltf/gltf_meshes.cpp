#include "formats/gltf/gltf_meshes.h"

#include <numeric>

#include "formats/gltf/gltf_materials.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

void add_elements(const GltfPrimitive& primitive, uint32_t first_vertex, bool is_mirrored, PlainMesh& mesh) {
  const auto at = [&](size_t i) {
    return primitive.indices[i] < primitive.positions.size() ? first_vertex + primitive.indices[i] : kNoIndex;
  };
  const auto triangle = [&](size_t a, size_t b, size_t c) {
    mesh.add_element(std::array{at(a), at(is_mirrored ? c : b), at(is_mirrored ? b : c)});
  };
  const int mode = primitive.mode;
  const size_t count = primitive.indices.size();
  const bool is_chain = mode == TINYGLTF_MODE_LINE_LOOP || mode == TINYGLTF_MODE_LINE_STRIP;
  for (size_t i = 0; i < count; ++i) {
    if (mode == TINYGLTF_MODE_POINTS) mesh.add_element(std::array{at(i)});
    if ((mode == TINYGLTF_MODE_LINE && i % 2 == 1) || (is_chain && i > 0))
      mesh.add_element(std::array{at(i - 1), at(i)});
    if (mode == TINYGLTF_MODE_TRIANGLES && i % 3 == 2) triangle(i - 2, i - 1, i);
    if (mode == TINYGLTF_MODE_TRIANGLE_STRIP && i > 1) triangle(i - 2, i - 1 + i % 2, i - i % 2);
    if (mode == TINYGLTF_MODE_TRIANGLE_FAN && i > 1) triangle(0, i - 1, i);
  }
  if (mode == TINYGLTF_MODE_LINE_LOOP && count > 2) mesh.add_element(std::array{at(count - 1), at(0)});
}

uint32_t steps_of(const tinygltf::Accessor* positions) {
  if (positions == nullptr || !positions->normalized) return 0;
  switch (positions->componentType) {
    case TINYGLTF_COMPONENT_TYPE_BYTE: return INT8_MAX;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: return UINT8_MAX;
    case TINYGLTF_COMPONENT_TYPE_SHORT: return INT16_MAX;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: return UINT16_MAX;
    default: return 0;
  }
}

}  // namespace

size_t GltfMesh::vertex_count() const {
  size_t count = 0;
  for (const GltfPrimitive& primitive : primitives) count += primitive.positions.size();
  return count;
}

void GltfMesh::add_to(PlainMesh& mesh, const dmat4& transform) const {
  const dmat3 normal_transform = normal_matrix(dmat3(transform));
  for (const GltfPrimitive& primitive : primitives) {
    const auto first = static_cast<uint32_t>(mesh.vertex_count());
    for (size_t i = 0; i < primitive.positions.size(); ++i) {
      mesh.add_vertex(transform_point(transform, primitive.positions[i]));
      if (i < primitive.normals.size()) mesh.set_normal(normal_transform * dvec3(primitive.normals[i]));
      if (i < primitive.colours.size()) mesh.set_colour(primitive.colours[i]);
      if (i < primitive.uvs.size()) mesh.set_uv(primitive.uvs[i]);
    }
    mesh.material = primitive.material;
    add_elements(primitive, first, glm::determinant(dmat3(transform)) < 0, mesh);
  }
}

const tinygltf::Accessor* GltfMeshReader::positions_of(const tinygltf::Primitive& source) const {
  const auto found = source.attributes.find("POSITION");
  return found == source.attributes.end() ? nullptr : gltf_entry(document_.root().accessors, found->second);
}

uint64_t GltfMeshReader::size_of(uint32_t mesh) const {
  uint64_t size = 0;
  for (const tinygltf::Primitive& source : document_.root().meshes[mesh].primitives) {
    const tinygltf::Accessor* indices = gltf_entry(document_.root().accessors, source.indices);
    const tinygltf::Accessor* positions = positions_of(source);
    // Vertices that nothing uses are copied too.
    const uint64_t corners = std::min<uint64_t>(
        std::max(indices != nullptr ? indices->count : 0, positions != nullptr ? positions->count : 0), UINT32_MAX);
    size += 1 + (source.mode == TINYGLTF_MODE_TRIANGLES ? corners / 3 : corners);
  }
  return size;
}

GltfMesh GltfMeshReader::read(uint32_t mesh) {
  const tinygltf::Mesh& source = document_.root().meshes[mesh];
  GltfMesh result;
  for (const tinygltf::Primitive& primitive : source.primitives) {
    try {
      result.primitives.push_back(read_primitive(primitive));
      const uint32_t steps = steps_of(positions_of(primitive));
      result.position_steps = result.primitives.size() == 1 || steps == result.position_steps ? steps : 0;
    } catch (const FileError& error) {
      warnings_.add("primitive", document_.file(), 0,
                    "a part of the mesh " + in_quotes(source.name) + " is skipped: " + error.cause());
    }
  }
  return result;
}

GltfPrimitive GltfMeshReader::read_primitive(const tinygltf::Primitive& source) {
  const auto attribute = [&](const std::string& name) {
    const auto found = source.attributes.find(name);
    return found == source.attributes.end() ? std::vector<dvec4>() : document_.read(found->second);
  };
  const tinygltf::Material* material = gltf_entry(document_.root().materials, source.material);
  const GltfUvs layout = material != nullptr ? gltf_uvs_of(*material) : GltfUvs{};
  GltfPrimitive primitive{.mode = source.mode, .positions = attribute("POSITION"), .normals = attribute("NORMAL")};
  for (const dvec4& uv : attribute("TEXCOORD_" + std::to_string(layout.set))) {
    const dvec2 downward = layout.transform * dvec3(dvec2(uv), 1);
    primitive.uvs.emplace_back(downward.x, 1 - downward.y);
  }
  for (const dvec4& colour : attribute("COLOR_0"))
    primitive.colours.push_back(pack_rgba(linear_to_srgb(vec3(glm::clamp(colour, 0.0, 1.0)))));
  if (source.indices >= 0) {
    for (const dvec4& index : document_.read(source.indices))
      primitive.indices.push_back(index.x >= 0 && index.x < kNoIndex ? static_cast<uint32_t>(index.x) : kNoIndex);
  } else {
    primitive.indices.resize(primitive.positions.size());
    std::iota(primitive.indices.begin(), primitive.indices.end(), 0);
  }

  has_colours_without_material |= material == nullptr && !primitive.colours.empty();
  const int index = material != nullptr ? source.material : -1;
  const auto [number, is_new] = material_numbers_.try_emplace(index, static_cast<uint32_t>(materials.size()));
  if (is_new) materials.push_back(index);
  primitive.material = number->second;
  return primitive;
}

}  // namespace durer
