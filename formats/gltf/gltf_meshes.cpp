#include "formats/gltf/gltf_meshes.h"

#include <numeric>

#include <unordered_set>
#include "formats/files/limits.h"
#include "formats/gltf/gltf_compression.h"
#include "formats/gltf/gltf_splats.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

void add_cad_triangles(const GltfPrimitive& primitive, uint32_t first_vertex, bool is_mirrored, PlainMesh& mesh) {
  const std::vector<uint32_t>& indices = primitive.indices;
  const auto key_of = [](uint64_t from, uint64_t to) { return from << 32 | to; };
  const size_t count = indices.size() / 3 * 3;
  std::unordered_set<uint64_t> half_edges(count);
  for (size_t i = 0; i < count; ++i) half_edges.insert(key_of(indices[i], indices[i - i % 3 + (i + 1) % 3]));
  for (size_t i = 0; i < count; i += 3) {
    Corners corners{};
    EdgeFlags edges = kAllEdges;
    for (size_t k = 0; k < 3; ++k) {
      corners[k] = indices[i + k] < primitive.positions.size() ? first_vertex + indices[i + k] : kNoIndex;
      if (!half_edges.contains(key_of(indices[i + (k + 1) % 3], indices[i + k])))
        edges |= 1 << (kFaceBoundaryShift + k);
    }
    if (is_mirrored) std::swap(corners[1], corners[2]);
    mesh.add_triangle(corners, is_mirrored ? reversed_edges(edges) : edges);
  }
}

void add_elements(const GltfPrimitive& primitive, uint32_t first_vertex, bool is_mirrored, PlainMesh& mesh) {
  if (primitive.has_separate_faces && primitive.mode == GltfMode::Triangles)
    return add_cad_triangles(primitive, first_vertex, is_mirrored, mesh);
  const auto at = [&](size_t i) {
    return primitive.indices[i] < primitive.positions.size() ? first_vertex + primitive.indices[i] : kNoIndex;
  };
  const auto triangle = [&](size_t a, size_t b, size_t c) {
    mesh.add_element(std::array{at(a), at(is_mirrored ? c : b), at(is_mirrored ? b : c)});
  };
  const GltfMode mode = primitive.mode;
  const size_t count = primitive.indices.size();
  const bool is_chain = mode == GltfMode::LineLoop || mode == GltfMode::LineStrip;
  for (size_t i = 0; i < count; ++i) {
    if (mode == GltfMode::Points) mesh.add_element(std::array{at(i)});
    if ((mode == GltfMode::Lines && i % 2 == 1) || (is_chain && i > 0)) mesh.add_element(std::array{at(i - 1), at(i)});
    if (mode == GltfMode::Triangles && i % 3 == 2) triangle(i - 2, i - 1, i);
    if (mode == GltfMode::TriangleStrip && i > 1) triangle(i - 2, i - 1 + i % 2, i - i % 2);
    if (mode == GltfMode::TriangleFan && i > 1) triangle(0, i - 1, i);
  }
  if (mode == GltfMode::LineLoop && count > 2) mesh.add_element(std::array{at(count - 1), at(0)});
}

/// A primitive's arrays, whether or not they are compressed.
class PrimitiveArrays {
 public:
  PrimitiveArrays(const GltfDocument& document, GltfValue primitive) : document_(document), primitive_(primitive) {
    if (const GltfValue packed = primitive.extension("KHR_draco_mesh_compression")) draco_.emplace(document, packed);
  }

  [[nodiscard]] bool is_compressed() const { return draco_.has_value(); }
  [[nodiscard]] GltfElements attribute(const std::string& name) const {
    const GltfValue index = primitive_["attributes"][name];
    return draco_ && draco_->has(name)
               ? draco_->read(name, document_.root()["accessors"][index]["normalized"].is_true())
               : read_accessor(document_, index);
  }

  [[nodiscard]] std::vector<vec2> uvs(size_t set, const glm::dmat3x2& transform) const {
    const GltfElements given = attribute("TEXCOORD_" + std::to_string(set));
    std::vector<vec2> upward(given.size());
    for (size_t i = 0; i < given.size(); ++i) {
      const dvec2 downward = transform * dvec3(dvec2(given[i]), 1);
      upward[i] = {downward.x, 1 - downward.y};
    }
    return upward;
  }

  [[nodiscard]] std::vector<uint32_t> indices(size_t vertex_count) const {
    if (draco_) return draco_->indices();
    std::vector<uint32_t> corners(primitive_["indices"] ? 0 : vertex_count);
    std::iota(corners.begin(), corners.end(), 0);
    for (const double index : read_accessor(document_, primitive_["indices"]).numbers)
      corners.push_back(index >= 0 && index < kNoIndex ? static_cast<uint32_t>(index) : kNoIndex);
    return corners;
  }

 private:
  const GltfDocument& document_;
  GltfValue primitive_;
  std::optional<DracoPrimitive> draco_;
};

GltfPrimitive read_primitive(const GltfDocument& document, GltfValue source, GltfMaterials& materials, GltfMesh& mesh) {
  const size_t mode = source["mode"].index().value_or(static_cast<size_t>(GltfMode::Triangles));
  if (mode > static_cast<size_t>(GltfMode::TriangleFan))
    throw FileError(document.file(), "its mode is not one of glTF's");
  const PrimitiveArrays arrays(document, source);
  GltfPrimitive primitive{.mode = arrays.is_compressed() ? GltfMode::Triangles : static_cast<GltfMode>(mode),
                          .positions = arrays.attribute("POSITION"),
                          .normals = arrays.attribute("NORMAL")};
  primitive.indices = arrays.indices(primitive.positions.size());
  const GltfElements colours = arrays.attribute("COLOR_0");
  for (size_t i = 0; i < colours.size(); ++i) {
    const vec4 colour = glm::clamp(colours[i], 0.0, 1.0);
    primitive.colours.push_back((pack_rgba(linear_to_srgb(vec3(colour))) & 0x00FFFFFF) | to_byte(colour.a) << 24);
  }
  for (size_t set = 0; source["attributes"]["WEIGHTS_" + std::to_string(set)]; ++set) {
    if (set == kMaxWeightSets)
      throw FileError(document.file(),
                      "it has more sets of weights than the limit of " + std::to_string(kMaxWeightSets));
    primitive.joints_and_weights.emplace_back(arrays.attribute("JOINTS_" + std::to_string(set)),
                                              arrays.attribute("WEIGHTS_" + std::to_string(set)));
  }
  primitive.targets = source["targets"];
  const GltfMaterials::Demands& demands = materials.demands_of(source);
  primitive.material = demands.material;
  primitive.uvs.push_back(arrays.uvs(demands.uvs.first_set, demands.uvs.first_transform));
  for (const size_t set : demands.uvs.further_sets) primitive.uvs.push_back(arrays.uvs(set, glm::dmat3x2(1)));
  if (demands.tangents && !primitive.normals.empty()) primitive.tangents = arrays.attribute("TANGENT");
  mesh.needs_own_units |= demands.own_units;
  materials.has_colours_without_material |= !document.root()["materials"][source["material"]] && !colours.empty();
  return primitive;
}

}  // namespace

size_t GltfMesh::vertex_count() const {
  size_t count = 0;
  for (const GltfPrimitive& primitive : primitives) count += primitive.positions.size();
  return count;
}

uint64_t GltfMesh::size() const {
  uint64_t size = 0;
  for (const GltfPrimitive& primitive : primitives)
    size += 1 + std::max(primitive.indices.size(), primitive.positions.size()) /
                    (primitive.mode == GltfMode::Triangles ? 3 : 1);
  return size;
}

void GltfMesh::add_to(PlainMesh& mesh, const dmat4& transform) const {
  const dmat3 normal_transform = normal_matrix(dmat3(transform));
  for (const GltfPrimitive& primitive : primitives) {
    const auto first = static_cast<uint32_t>(mesh.vertex_count());
    for (size_t i = 0; i < primitive.positions.size(); ++i) {
      mesh.add_vertex(transform_point(transform, primitive.positions[i]));
      if (i < primitive.normals.size()) mesh.set_normal(normal_transform * dvec3(primitive.normals[i]));
      if (i < primitive.colours.size()) mesh.set_colour(primitive.colours[i]);
      if (i < primitive.tangents.size()) mesh.set_tangent(transformed_tangent(dmat3(transform), primitive.tangents[i]));
      for (size_t set = 0; set < primitive.uvs.size(); ++set) {
        if (i < primitive.uvs[set].size()) mesh.set_uv(primitive.uvs[set][i], static_cast<int>(set));
      }
    }
    mesh.material = primitive.material;
    mesh.has_tangents = !primitive.tangents.empty();
    add_elements(primitive, first, glm::determinant(dmat3(transform)) < 0, mesh);
  }
}

GltfMesh read_gltf_mesh(const GltfDocument& document, GltfValue mesh, GltfMaterials& materials, Warnings& warnings) {
  GltfMesh result;
  for (const GltfValue primitive : mesh["primitives"].entries()) {
    if (is_splat_primitive(primitive)) continue;
    if (primitive.extension("KHR_gaussian_splatting"))
      warnings.add("draft splats", document.file(), 0,
                   "its splats lack the attributes of KHR_gaussian_splatting, and are shown as points");
    try {
      result.primitives.push_back(read_primitive(document, primitive, materials, result));
      result.primitives.back().has_separate_faces = primitive["extras"]["separate_faces"].is_true();
      const uint32_t steps = steps_of_accessor(document.root()["accessors"][primitive["attributes"]["POSITION"]]);
      result.position_steps = result.primitives.size() == 1 || steps == result.position_steps ? steps : 0;
    } catch (const FileError& error) {
      warnings.add("primitive", document.file(), 0,
                   "a part of the mesh " + in_quotes(mesh["name"].text()) + " is skipped: " + error.cause());
    }
  }
  return result;
}

}  // namespace durer
