#include "renderer/scene/parts.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace durer {
namespace {

using Kind = PartId::Kind;

/// Returns the range of nodes that a model or a node contains.
std::pair<uint32_t, uint32_t> node_range(const Scene& scene, const PartId& part) {
  const std::vector<Node>& nodes = scene.models[part.model].asset->nodes;
  if (part.kind == Kind::Model) return {0, static_cast<uint32_t>(nodes.size())};
  return {part.index, nodes[part.index].end};
}

std::vector<PartId> nodes_of(const Scene& scene, bool objects) {
  std::vector<PartId> parts;
  for (uint32_t model = 0; model < scene.models.size(); ++model) {
    const std::vector<Node>& nodes = scene.models[model].asset->nodes;
    for (uint32_t index = 0; index < nodes.size(); ++index) {
      if (nodes[index].subtree_has_object && nodes[index].is_object() == objects)
        parts.push_back({model, Kind::Node, index});
    }
  }
  return parts;
}

/// The set of leaves that a list of names selects.
class NamedLeaves {
 public:
  NamedLeaves(const Scene& scene, const std::vector<std::string>& patterns, std::set<std::string>& unmatched) {
    const std::vector<PartId> leaves = leaves_of(scene);
    for (const std::string& pattern : patterns) {
      const auto matches = [&](const PartId& part) { return matches_name(pattern, name_of(scene, part)); };
      bool is_found = false;
      for (const PartId& leaf : leaves) {
        if (matches(leaf)) is_found = add(leaf);
      }
      for (const PartId& group : is_found ? std::vector<PartId>() : nodes_of(scene, false)) {
        if (!matches(group)) continue;
        const auto [first, end] = node_range(scene, group);
        for (uint32_t node = first; node < end; ++node) is_found = add({group.model, Kind::Node, node});
      }
      if (!is_found) unmatched.insert(pattern);
    }
  }

  [[nodiscard]] bool has(const PartId& leaf) const { return leaves_.count({leaf.model, leaf.kind, leaf.index}) > 0; }
  [[nodiscard]] bool has_any(Kind kind) const { return kinds_.count(kind) > 0; }

 private:
  bool add(const PartId& leaf) {
    leaves_.emplace(leaf.model, leaf.kind, leaf.index);
    kinds_.insert(leaf.kind);
    return true;
  }

  std::set<std::tuple<uint32_t, Kind, uint32_t>> leaves_;
  std::set<Kind> kinds_;
};

}  // namespace

bool matches_name(std::string_view pattern, std::string_view name) {
  return std::equal(pattern.begin(), pattern.end(), name.begin(), name.end(),
                    [](char a, char b) { return a == '?' || a == b; });
}

bool contains(const Scene& scene, const PartId& part, const PartId& leaf) {
  if (part.model != leaf.model || part.kind == Kind::Material || leaf.kind == Kind::Material) return part == leaf;
  const auto [first, end] = node_range(scene, part);
  return leaf.index >= first && leaf.index < end;
}

std::vector<PartId> materials_of(const Scene& scene) {
  std::vector<PartId> parts;
  for (uint32_t model = 0; model < scene.models.size(); ++model) {
    const Asset& asset = *scene.models[model].asset;
    std::vector<bool> is_used(asset.materials.size());
    for (const auto& mesh : asset.meshes) {
      for (const Submesh& submesh : mesh->submeshes) is_used[submesh.material] = true;
    }
    for (uint32_t index = 0; index < is_used.size(); ++index) {
      if (is_used[index]) parts.push_back({model, Kind::Material, index});
    }
  }
  return parts;
}

std::vector<PartId> leaves_of(const Scene& scene) {
  std::vector<PartId> parts = nodes_of(scene, true);
  const std::vector<PartId> materials = materials_of(scene);
  parts.insert(parts.end(), materials.begin(), materials.end());
  return parts;
}

std::string name_of(const Scene& scene, const PartId& part) {
  const Asset& asset = *scene.models[part.model].asset;
  if (part.kind == Kind::Model) return asset.name;
  const std::string& own = part.kind == Kind::Node ? asset.nodes[part.index].name : asset.materials[part.index].name;
  if (!own.empty()) return own;
  if (part.kind == Kind::Material) return "Material " + std::to_string(part.index + 1);
  const Node& node = asset.nodes[part.index];
  if (!node.is_object()) return "Group " + std::to_string(part.index + 1);
  return asset.statistics.objects == 1 ? asset.name : "Object " + std::to_string(node.object + 1);
}

bool is_leaf_hidden(const Cutaway& cutaway, const PartId& leaf) {
  if (!cutaway.hidden || leaf.model >= cutaway.hidden->size()) return false;
  const HiddenParts& hidden = (*cutaway.hidden)[leaf.model];
  const std::vector<bool>& bits = leaf.kind == Kind::Material ? hidden.materials : hidden.nodes;
  return leaf.index < bits.size() && bits[leaf.index];
}

bool is_hidden(const Scene& scene, const Cutaway& cutaway, const PartId& part) {
  if (part.kind == Kind::Material) return is_leaf_hidden(cutaway, part);
  const auto [first, end] = node_range(scene, part);
  for (uint32_t node = first; node < end; ++node) {
    if (scene.models[part.model].asset->nodes[node].is_object() &&
        !is_leaf_hidden(cutaway, {part.model, Kind::Node, node}))
      return false;
  }
  return true;
}

void hide_leaves(const Scene& scene, Cutaway& cutaway, const std::function<bool(const PartId&)>& hides) {
  const auto lists = std::make_shared<std::vector<HiddenParts>>();
  for (const PartId& leaf : leaves_of(scene)) {
    if (!hides(leaf)) continue;
    lists->resize(scene.models.size());
    HiddenParts& hidden = (*lists)[leaf.model];
    std::vector<bool>& bits = leaf.kind == Kind::Material ? hidden.materials : hidden.nodes;
    bits.resize(leaf.index + 1);
    bits.back() = true;
  }
  cutaway.hidden = lists->empty() ? nullptr : lists;
}

void isolate_part(const Scene& scene, Cutaway& cutaway, const PartId& part) {
  hide_leaves(scene, cutaway, [&](const PartId& leaf) {
    return (leaf.kind == Kind::Material) == (part.kind == Kind::Material) && !contains(scene, part, leaf);
  });
}

std::vector<std::string> PartNames::apply(const Scene& scene, Cutaway& cutaway) const {
  if (hidden.empty() && isolated.empty()) return {};
  std::set<std::string> unmatched;
  const NamedLeaves to_hide(scene, hidden, unmatched);
  const NamedLeaves to_isolate(scene, isolated, unmatched);
  // Isolating an object does not affect the materials, and isolating a material does not affect the objects.
  hide_leaves(scene, cutaway, [&](const PartId& leaf) {
    return to_hide.has(leaf) || (to_isolate.has_any(leaf.kind) && !to_isolate.has(leaf));
  });
  return {unmatched.begin(), unmatched.end()};
}

}  // namespace durer
