#include "app/viewer/tools/parts_tree.h"

#include <algorithm>
#include <cctype>

namespace durer {
namespace {

/// Counts the sibling nodes in first..end that have geometry in their subtree, up to 2.
int count_listed(const std::vector<Node>& nodes, uint32_t first, uint32_t end) {
  int count = 0;
  for (uint32_t node = first; node < end && count < 2; node = nodes[node].end)
    count += nodes[node].subtree_has_object ? 1 : 0;
  return count;
}

bool has_words(std::string_view name, std::string_view words) {
  const auto are_alike = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  return std::search(name.begin(), name.end(), words.begin(), words.end(), are_alike) != name.end();
}

std::vector<PartsTree::Row> flat_rows(const Scene& scene, PartId::Kind kind, std::string_view words) {
  std::vector<PartsTree::Row> rows;
  const auto offer = [&](const PartId& part) {
    if (words.empty() || has_words(name_of(scene, part), words)) rows.push_back({part});
  };
  if (kind == PartId::Kind::Material) {
    for (const PartId& part : materials_of(scene)) offer(part);
    return rows;
  }
  for (uint32_t model = 0; model < scene.models.size(); ++model) {
    const std::vector<Node>& nodes = scene.models[model].asset->nodes;
    for (uint32_t node = 0; node < nodes.size(); ++node) {
      if (nodes[node].subtree_has_object) offer({model, kind, node});
    }
  }
  return rows;
}

}  // namespace

const std::vector<PartsTree::Row>& PartsTree::rows(const Scene& scene, PartId::Kind kind) {
  const std::string words = search.data();
  const std::shared_ptr<const Asset> asset = scene.models.empty() ? nullptr : scene.models.front().asset;
  if (listed_ && listed_->kind == kind && listed_->words == words && listed_->asset.lock() == asset) return rows_;
  listed_ = {kind, words, asset};
  rows_ = kind == PartId::Kind::Node && words.empty() ? tree_rows(scene) : flat_rows(scene, kind, words);
  has_branches_ = std::any_of(rows_.begin(), rows_.end(), [](const Row& row) { return row.has_children; });
  return rows_;
}

void PartsTree::set_open(const PartId& part, bool is_open) {
  is_open_[key_of(part)] = is_open;
  listed_.reset();
}

bool PartsTree::is_open(const PartId& part, bool at_first) const {
  const auto chosen = is_open_.find(key_of(part));
  return chosen == is_open_.end() ? at_first : chosen->second;
}

void PartsTree::add_nodes(const Asset& asset, uint32_t model, int depth, std::vector<Row>& rows) const {
  struct Branch {
    uint32_t end;
    bool has_one_child;
  };
  const std::vector<Node>& nodes = asset.nodes;
  const auto count = static_cast<uint32_t>(nodes.size());
  std::vector<Branch> above{{count, count_listed(nodes, 0, count) == 1}};
  for (uint32_t index = 0; index < count;) {
    while (index >= above.back().end) above.pop_back();
    const Node& node = nodes[index];
    const PartId part{model, PartId::Kind::Node, index};
    const int children = count_listed(nodes, index + 1, node.end);
    const bool opens = children > 0 && is_open(part, above.back().has_one_child);
    if (node.subtree_has_object)
      rows.push_back({part, depth + static_cast<int>(above.size()) - 1, children > 0, opens});
    if (opens) above.push_back({node.end, children == 1});
    index = opens ? index + 1 : node.end;
  }
}

std::vector<PartsTree::Row> PartsTree::tree_rows(const Scene& scene) const {
  std::vector<Row> rows;
  const bool lists_models = scene.models.size() > 1;
  for (uint32_t model = 0; model < scene.models.size(); ++model) {
    const Asset& asset = *scene.models[model].asset;
    const PartId part{model, PartId::Kind::Model};
    const bool has_children = asset.statistics.objects > 1;
    if (lists_models) rows.push_back({part, 0, has_children, has_children && is_open(part, false)});
    if (!lists_models || rows.back().is_open) add_nodes(asset, model, lists_models ? 1 : 0, rows);
  }
  return rows;
}

void PartsTree::reveal(const Scene& scene, const PartId& part) {
  if (part.kind != PartId::Kind::Node) return;
  set_open({part.model, PartId::Kind::Model}, true);
  const std::vector<Node>& nodes = scene.models[part.model].asset->nodes;
  for (uint32_t node = nodes[part.index].parent; node != kNoIndex; node = nodes[node].parent)
    set_open({part.model, PartId::Kind::Node, node}, true);
}

}  // namespace durer
