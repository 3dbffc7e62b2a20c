#include "formats/gltf/gltf_nodes.h"

#include <numeric>

#include "formats/files/limits.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

/// `rotation` is a quaternion, with its real part last.
dmat4 trs_matrix(const dvec3& translation, const dvec4& rotation, const dvec3& scale) {
  const dvec4 unit = glm::length(rotation) > 0 ? glm::normalize(rotation) : dvec4(0, 0, 0, 1);
  dmat4 matrix(1);
  for (int axis = 0; axis < 3; ++axis) {
    const dvec3 scaled = dmat3(1)[axis] * scale[axis];
    matrix[axis] = dvec4(scaled + 2.0 * glm::cross(dvec3(unit), glm::cross(dvec3(unit), scaled) + unit.w * scaled), 0);
  }
  matrix[3] = dvec4(translation, 1);
  return matrix;
}

dmat4 local_matrix(const tinygltf::Node& node) {
  if (node.matrix.size() != 16) {
    return trs_matrix(gltf_vector(node.translation, dvec4(0)), gltf_vector(node.rotation, {0, 0, 0, 1}),
                      gltf_vector(node.scale, dvec4(1)));
  }
  dmat4 matrix(1);
  for (int i = 0; i < 16; ++i) {
    if (i % 4 != 3) matrix[i / 4][i % 4] = node.matrix[static_cast<size_t>(i)];
  }
  return matrix;
}

bool is_usable_transform(const dmat4& matrix) {
  for (int column = 0; column < 4; ++column) {
    if (!glm::all(glm::lessThan(glm::abs(matrix[column]), dvec4(kLargestCoordinate)))) return false;
  }
  return true;
}

std::vector<int> root_nodes(const tinygltf::Model& root) {
  const tinygltf::Scene* scene = gltf_entry(root.scenes, std::max(root.defaultScene, 0));
  if (scene != nullptr && !scene->nodes.empty()) return scene->nodes;
  std::vector<int> roots(root.nodes.size());
  std::iota(roots.begin(), roots.end(), 0);
  for (const tinygltf::Node& node : root.nodes) {
    for (const int child : node.children) {
      if (gltf_entry(root.nodes, child) != nullptr) roots[static_cast<size_t>(child)] = -1;
    }
  }
  std::erase(roots, -1);
  return roots;
}

class GltfTreeReader {
 public:
  GltfTreeReader(const GltfDocument& document, Warnings& warnings)
      : document_(document), root_(document.root()), warnings_(warnings), is_visited_(root_.nodes.size()) {}

  GltfTree read(Progress& progress) && {
    push(root_nodes(root_), kNoIndex);
    while (!waiting_.empty()) {
      progress.report(static_cast<double>(tree_.nodes.size()) / static_cast<double>(root_.nodes.size() + 1));
      const auto [index, parent] = waiting_.back();
      waiting_.pop_back();
      visit(index, parent);
    }
    // A library of meshes, with no scene to place them.
    for (uint32_t i = 0; i < root_.meshes.size() && root_.nodes.empty(); ++i) {
      tree_.nodes.push_back({printable(root_.meshes[i].name)});
      tree_.instances.push_back({i, i});
    }
    return std::move(tree_);
  }

 private:
  /// Backwards, so that they come off the stack in the file's order.
  void push(const std::vector<int>& nodes, uint32_t parent) {
    for (size_t i = nodes.size(); i-- > 0;) waiting_.emplace_back(nodes[i], parent);
  }

  void visit(int index, uint32_t parent) {
    const tinygltf::Node* source = gltf_entry(root_.nodes, index);
    if (source == nullptr || is_visited_[static_cast<size_t>(index)]) {
      return warnings_.add(
          "node", document_.file(), 0,
          "node " + std::to_string(index) + " is missing or has several parents, and is skipped there");
    }
    is_visited_[static_cast<size_t>(index)] = true;
    const auto number = static_cast<uint32_t>(tree_.nodes.size());
    const tinygltf::Mesh* mesh = gltf_entry(root_.meshes, source->mesh);
    tree_.nodes.push_back({.name = printable(source->name.empty() && mesh != nullptr ? mesh->name : source->name),
                           .parent = parent,
                           .transform = local_matrix(*source)});
    to_asset_.push_back((parent == kNoIndex ? dmat4(1) : to_asset_[parent]) * tree_.nodes.back().transform);
    if (mesh != nullptr) add_instances(*source, number);
    push(source->children, number);
  }

  void add_instances(const tinygltf::Node& source, uint32_t node) {
    const tinygltf::Value& attributes =
        gltf_member(gltf_extension(source.extensions, "EXT_mesh_gpu_instancing"), "attributes");
    std::array<std::vector<dvec4>, 3> trs;
    try {
      size_t k = 0;
      for (const char* name : {"TRANSLATION", "ROTATION", "SCALE"}) {
        if (attributes.Has(name))
          trs[k] = document_.read(static_cast<int>(gltf_number(gltf_member(attributes, name), -1)));
        ++k;
      }
    } catch (const FileError& error) {
      warnings_.add("instances", document_.file(), 0,
                    "the copies of node " + in_quotes(tree_.nodes[node].name) + " are skipped: " + error.cause());
      trs = {};
    }
    const size_t count = std::max({trs[0].size(), trs[1].size(), trs[2].size()});
    if (tree_.instances.size() + count > kMostInstances)
      throw FileError(document_.file(),
                      "it has more copies of meshes than the limit of " + with_thousands(kMostInstances));
    if (count == 0) add({static_cast<uint32_t>(source.mesh), node, to_asset_[node]});
    for (size_t i = 0; i < count; ++i) {
      const auto at = [&](size_t k, const dvec4& fallback) { return i < trs[k].size() ? trs[k][i] : fallback; };
      add({static_cast<uint32_t>(source.mesh), node,
           to_asset_[node] * trs_matrix(at(0, dvec4(0)), at(1, {0, 0, 0, 1}), at(2, dvec4(1)))});
    }
  }

  void add(const Instance& instance) {
    if (is_usable_transform(instance.transform)) return tree_.instances.push_back(instance);
    warnings_.add(
        "transform", document_.file(), 0,
        "node " + in_quotes(tree_.nodes[instance.node].name) + " has no usable transform, so its mesh is skipped");
  }

  const GltfDocument& document_;
  const tinygltf::Model& root_;
  Warnings& warnings_;
  std::vector<bool> is_visited_;
  /// Each is a node of the document's, and its parent among ours.
  std::vector<std::pair<int, uint32_t>> waiting_;
  std::vector<dmat4> to_asset_;
  GltfTree tree_;
};

}  // namespace

GltfTree read_gltf_tree(const GltfDocument& document, Warnings& warnings, Progress& progress) {
  return GltfTreeReader(document, warnings).read(progress);
}

}  // namespace durer
