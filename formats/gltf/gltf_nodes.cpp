#include "formats/gltf/gltf_nodes.h"

#include <numeric>

#include "formats/files/limits.h"
#include "formats/gltf/gltf_accessors.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

dmat4 local_matrix(GltfValue node) {
  if (node["matrix"].size() != 16) return trs_of(node).matrix();
  dmat4 matrix(1);
  for (int i = 0; i < 16; ++i) {
    if (i % 4 != 3) matrix[i / 4][i % 4] = node["matrix"][static_cast<size_t>(i)].number(0);
  }
  return matrix;
}

std::vector<size_t> indices_in(GltfValue list) {
  std::vector<size_t> indices;
  for (const GltfValue entry : list.entries()) indices.push_back(entry.index().value_or(kNoIndex));
  return indices;
}

std::vector<size_t> root_nodes(GltfValue root) {
  std::vector<size_t> roots = indices_in(root["scenes"][root["scene"].index().value_or(0)]["nodes"]);
  if (!roots.empty()) return roots;
  roots.resize(root["nodes"].size());
  std::iota(roots.begin(), roots.end(), 0);
  for (const GltfValue node : root["nodes"].entries()) {
    for (const size_t child : indices_in(node["children"])) {
      if (child < roots.size()) roots[child] = kNoIndex;
    }
  }
  std::erase(roots, kNoIndex);
  // The nodes form a cycle, which the traversal reports.
  if (roots.empty() && root["nodes"].size() > 0) roots.push_back(0);
  return roots;
}

class GltfTreeReader {
 public:
  GltfTreeReader(const GltfDocument& document, Warnings& warnings)
      : document_(document), root_(document.root()), warnings_(warnings) {
    tree_.numbers.assign(root_["nodes"].size(), kNoIndex);
  }

  GltfTree read(Progress& progress) && {
    push(root_nodes(root_), kNoIndex);
    while (!waiting_.empty()) {
      progress.report(static_cast<double>(tree_.nodes.size()) / static_cast<double>(root_["nodes"].size() + 1));
      const auto [index, parent] = waiting_.back();
      waiting_.pop_back();
      visit(index, parent);
    }
    // A file may be a library of meshes, with no scene that places them.
    for (uint32_t i = 0; i < root_["meshes"].size() && root_["nodes"].size() == 0; ++i) {
      tree_.nodes.push_back({printable(root_["meshes"][size_t{i}]["name"].text())});
      tree_.instances.push_back({{i, i}});
    }
    return std::move(tree_);
  }

 private:
  /// Nodes are pushed in reverse, so that they are popped in the file's order.
  void push(const std::vector<size_t>& nodes, uint32_t parent) {
    for (size_t i = nodes.size(); i-- > 0;) waiting_.emplace_back(nodes[i], parent);
  }

  void visit(size_t index, uint32_t parent) {
    const GltfValue source = root_["nodes"][index];
    if (!source || tree_.numbers[index] != kNoIndex) {
      return warnings_.add("node", document_.file(), 0,
                           "node " + std::to_string(index) +
                               " is missing, has several parents or is its own ancestor, and is skipped there");
    }
    const uint32_t number = tree_.numbers[index] = static_cast<uint32_t>(tree_.nodes.size());
    const GltfValue mesh = root_["meshes"][source["mesh"]];
    tree_.nodes.push_back({.name = printable((source["name"].text().empty() ? mesh : source)["name"].text()),
                           .parent = parent,
                           .transform = local_matrix(source)});
    tree_.sources.push_back(source);
    tree_.to_asset.push_back((parent == kNoIndex ? dmat4(1) : tree_.to_asset[parent]) * tree_.nodes.back().transform);
    const GltfValue visible = source.extension("KHR_node_visibility")["visible"];
    tree_.is_hidden.push_back((visible && !visible.is_true()) || (parent != kNoIndex && tree_.is_hidden[parent]));
    if (mesh && tree_.is_hidden.back()) {
      warnings_.add("hidden", document_.file(), 0,
                    "the object " + in_quotes(tree_.nodes.back().name) + " is hidden in the file, and is not drawn");
    } else if (mesh) {
      add_instances(source, number);
    }
    push(indices_in(source["children"]), number);
  }

  void add_instances(GltfValue source, uint32_t node) {
    const GltfValue attributes = source.extension("EXT_mesh_gpu_instancing")["attributes"];
    const auto mesh = static_cast<uint32_t>(source["mesh"].index().value_or(0));
    std::array<GltfElements, 3> trs;
    try {
      size_t k = 0;
      for (const char* name : {"TRANSLATION", "ROTATION", "SCALE"})
        trs[k++] = read_accessor(document_, attributes[name]);
    } catch (const FileError& error) {
      warnings_.add("instances", document_.file(), 0,
                    "the copies of node " + in_quotes(tree_.nodes[node].name) + " are skipped: " + error.cause());
      trs = {};
    }
    const size_t count = std::max({trs[0].size(), trs[1].size(), trs[2].size()});
    if (tree_.instances.size() + count > kMaxInstances)
      throw FileError(document_.file(),
                      "it has more copies of meshes than the limit of " + with_thousands(kMaxInstances));
    if (count == 0) add({{mesh, node, tree_.to_asset[node]}});
    for (size_t i = 0; i < count; ++i) {
      const auto at = [&](size_t k, const dvec4& fallback) { return i < trs[k].size() ? trs[k][i] : fallback; };
      const Trs offset{at(0, dvec4(0)), at(1, {0, 0, 0, 1}), at(2, dvec4(1))};
      add({{mesh, node, tree_.to_asset[node] * offset.matrix()}, offset});
    }
  }

  void add(const GltfInstance& instance) {
    if (is_usable_transform(instance.transform)) return tree_.instances.push_back(instance);
    warnings_.add(
        "transform", document_.file(), 0,
        "node " + in_quotes(tree_.nodes[instance.node].name) + " has no usable transform, so its mesh is skipped");
  }

  const GltfDocument& document_;
  GltfValue root_;
  Warnings& warnings_;
  /// Each entry is a node of the document and the index of its parent in our tree.
  std::vector<std::pair<size_t, uint32_t>> waiting_;
  GltfTree tree_;
};

}  // namespace

Trs trs_of(GltfValue node) {
  if (node["matrix"].size() == 16) return Trs::of_matrix(local_matrix(node));
  return {node["translation"].vector(dvec4(0)), node["rotation"].vector({0, 0, 0, 1}), node["scale"].vector(dvec4(1))};
}

GltfTree read_gltf_tree(const GltfDocument& document, Warnings& warnings, Progress& progress) {
  return GltfTreeReader(document, warnings).read(progress);
}

}  // namespace durer
