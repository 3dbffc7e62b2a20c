// The static scene of a glTF file: each node's mesh, moved into place. Skins and morph targets stay at rest.
#include <numeric>

#include "renderer/core/error.h"
#include "renderer/io/gltf_materials.h"
#include "renderer/io/model_readers.h"
#include "renderer/io/plain_mesh.h"

namespace durer {
namespace {

dmat4 local_matrix(const tinygltf::Node& node) {
  dmat4 matrix(1);
  if (node.matrix.size() == 16) {
    for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = node.matrix[static_cast<size_t>(i)];
    return matrix;
  }
  const dvec4 turn = gltf_vector(node.rotation, {0, 0, 0, 1});
  const dvec4 unit = glm::length(turn) > 0 ? glm::normalize(turn) : dvec4(0, 0, 0, 1);
  for (int axis = 0; axis < 3; ++axis) {
    const dvec3 scaled = dmat3(1)[axis] * gltf_vector(node.scale, dvec4(1))[axis];
    matrix[axis] = dvec4(scaled + 2.0 * glm::cross(dvec3(unit), glm::cross(dvec3(unit), scaled) + unit.w * scaled), 0);
  }
  matrix[3] = dvec4(dvec3(gltf_vector(node.translation, dvec4(0))), 1);
  return matrix;
}

class GltfSceneReader {
 public:
  GltfSceneReader(const GltfDocument& document, PlainMesh& mesh, Warnings& warnings, Progress& progress)
      : document_(document), root_(document.root()), mesh_(mesh), warnings_(warnings), progress_(progress) {}

  void read() {
    std::vector<std::pair<int, dmat4>> waiting;
    // Backwards, so that they come off the stack in the file's order.
    const auto push = [&](const std::vector<int>& nodes, const dmat4& parent) {
      for (size_t i = nodes.size(); i-- > 0;) waiting.emplace_back(nodes[i], parent);
    };
    push(root_nodes(), dmat4(1));
    std::vector<bool> visited(root_.nodes.size());
    for (double done = 0; !waiting.empty();
         progress_.report(std::min(++done / static_cast<double>(visited.size() + 1), 1.0))) {
      const auto [index, parent] = waiting.back();
      waiting.pop_back();
      const tinygltf::Node* node = gltf_entry(root_.nodes, index);
      if (node == nullptr || visited[static_cast<size_t>(index)]) {
        warnings_.add("node", document_.file(), 0,
                      "node " + std::to_string(index) + " is missing or has several parents, and is skipped there");
        continue;
      }
      visited[static_cast<size_t>(index)] = true;
      const dmat4 to_world = parent * local_matrix(*node);
      if (const tinygltf::Mesh* mesh = gltf_entry(root_.meshes, node->mesh)) add_mesh(*mesh, node->name, to_world);
      push(node->children, to_world);
    }
    // A library of meshes, with no scene to place them.
    for (size_t i = 0; i < root_.meshes.size() && root_.nodes.empty(); ++i) add_mesh(root_.meshes[i], "", dmat4(1));
  }

  /// For each of our materials, the document's or -1.
  std::vector<int> materials;
  bool has_bare_colours = false;

 private:
  [[nodiscard]] std::vector<int> root_nodes() const {
    const tinygltf::Scene* scene = gltf_entry(root_.scenes, std::max(root_.defaultScene, 0));
    if (scene != nullptr && !scene->nodes.empty()) return scene->nodes;
    std::vector<int> roots(root_.nodes.size());
    std::iota(roots.begin(), roots.end(), 0);
    for (const tinygltf::Node& node : root_.nodes) {
      for (const int child : node.children) {
        if (gltf_entry(root_.nodes, child) != nullptr) roots[static_cast<size_t>(child)] = -1;
      }
    }
    std::erase(roots, -1);
    return roots;
  }

  void add_mesh(const tinygltf::Mesh& source, const std::string& node_name, const dmat4& to_world) {
    mesh_.object = static_cast<uint32_t>(mesh_.object_names.size());
    mesh_.object_names.push_back(node_name.empty() ? source.name : node_name);
    for (const tinygltf::Primitive& primitive : source.primitives) {
      try {
        add_primitive(primitive, to_world);
      } catch (const FileError& error) {
        warnings_.add("primitive", document_.file(), 0,
                      "a part of the mesh " + in_quotes(source.name) + " is skipped: " + error.cause());
      }
    }
  }

  void add_primitive(const tinygltf::Primitive& primitive, const dmat4& to_world) {
    const auto attribute = [&](const std::string& name) {
      const auto found = primitive.attributes.find(name);
      return found == primitive.attributes.end() ? std::vector<dvec4>() : document_.read(found->second);
    };
    const tinygltf::Material* material = gltf_entry(root_.materials, primitive.material);
    const GltfUvs layout = material != nullptr ? gltf_uvs_of(*material) : GltfUvs{};
    const std::vector<dvec4> positions = attribute("POSITION");
    const std::vector<dvec4> normals = attribute("NORMAL");
    const std::vector<dvec4> uvs = attribute("TEXCOORD_" + std::to_string(layout.set));
    const std::vector<dvec4> colours = attribute("COLOR_0");
    const std::vector<dvec4> listed = primitive.indices >= 0 ? document_.read(primitive.indices) : std::vector<dvec4>();
    has_bare_colours |= material == nullptr && !colours.empty();

    const auto first = static_cast<uint32_t>(mesh_.vertex_count());
    const dmat3 normal_to_world = glm::transpose(glm::inverse(dmat3(to_world)));
    for (size_t i = 0; i < positions.size(); ++i) {
      mesh_.add_vertex(transform_point(to_world, positions[i]));
      if (i < normals.size()) mesh_.set_normal(normal_to_world * dvec3(normals[i]));
      if (i < colours.size()) mesh_.set_colour(pack_rgba(linear_to_srgb(vec3(glm::clamp(colours[i], 0.0, 1.0)))));
      if (i >= uvs.size()) continue;
      const dvec2 downward = layout.transform * dvec3(dvec2(uvs[i]), 1);
      mesh_.set_uv({downward.x, 1 - downward.y});
    }
    std::vector<uint32_t> indices(primitive.indices >= 0 ? listed.size() : positions.size());
    for (size_t i = 0; i < indices.size(); ++i) {
      const double index = primitive.indices >= 0 ? listed[i].x : static_cast<double>(i);
      indices[i] =
          index >= 0 && index < static_cast<double>(positions.size()) ? first + static_cast<uint32_t>(index) : kNoIndex;
    }
    const int source = material != nullptr ? primitive.material : -1;
    const auto [number, is_new] = material_numbers_.try_emplace(source, static_cast<uint32_t>(materials.size()));
    if (is_new) materials.push_back(source);
    mesh_.material = number->second;
    add_elements(indices, primitive.mode, glm::determinant(dmat3(to_world)) < 0);
  }

  void add_elements(const std::vector<uint32_t>& at, int mode, bool is_mirrored) {
    const auto triangle = [&](size_t a, size_t b, size_t c) {
      mesh_.add_element(std::array{at[a], at[is_mirrored ? c : b], at[is_mirrored ? b : c]});
    };
    const bool is_chain = mode == TINYGLTF_MODE_LINE_LOOP || mode == TINYGLTF_MODE_LINE_STRIP;
    for (size_t i = 0; i < at.size(); ++i) {
      if (mode == TINYGLTF_MODE_POINTS) mesh_.add_element(std::array{at[i]});
      if ((mode == TINYGLTF_MODE_LINE && i % 2 == 1) || (is_chain && i > 0))
        mesh_.add_element(std::array{at[i - 1], at[i]});
      if (mode == TINYGLTF_MODE_TRIANGLES && i % 3 == 2) triangle(i - 2, i - 1, i);
      if (mode == TINYGLTF_MODE_TRIANGLE_STRIP && i > 1) triangle(i - 2, i - 1 + i % 2, i - i % 2);
      if (mode == TINYGLTF_MODE_TRIANGLE_FAN && i > 1) triangle(0, i - 1, i);
    }
    if (mode == TINYGLTF_MODE_LINE_LOOP && at.size() > 2) mesh_.add_element(std::array{at.back(), at.front()});
  }

  const GltfDocument& document_;
  const tinygltf::Model& root_;
  PlainMesh& mesh_;
  Warnings& warnings_;
  Progress& progress_;
  std::map<int, uint32_t> material_numbers_;
};

}  // namespace

Model read_gltf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  progress.begin_stage("Reading", 0.3F);
  Warnings warnings;
  const GltfDocument document(path, files, warnings);
  progress.begin_stage("Placing meshes", 0.5F);
  PlainMesh mesh(document.file(), warnings);
  GltfSceneReader reader(document, mesh, warnings, progress);
  reader.read();
  Model model{.name = display_name(path.filename())};
  std::move(mesh).finish(model, false, pool, progress);
  progress.begin_stage("Decoding textures", 1);
  read_gltf_materials(document, reader.materials, model, warnings, pool, progress);
  for (size_t i = 0; i < reader.materials.size(); ++i) {
    if (reader.materials[i] < 0 && reader.has_bare_colours) model.materials[i].diffuse = vec3(1);
  }
  model.warnings = warnings.messages();
  return model;
}

}  // namespace durer
