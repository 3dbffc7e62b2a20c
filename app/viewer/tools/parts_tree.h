// A scene's models and nodes as the rows of a list, in which branches fold.
#pragma once

#include <map>

#include "renderer/query/part_sizes.h"

namespace durer {

class PartsTree {
 public:
  struct Row {
    PartId part;
    int depth = 0;
    bool has_children = false;
    bool is_open = false;
  };

  /// Returns the rows. Nodes without geometry in their subtree are omitted, and so is the row of a scene's only model.
  /// A branch starts open if it has no siblings. A search gives a flat list that includes collapsed branches.
  const std::vector<Row>& rows(const Scene& scene, PartId::Kind kind = PartId::Kind::Node);
  /// Returns true if any of the current rows has children.
  [[nodiscard]] bool has_branches() const { return has_branches_; }
  void set_open(const PartId& part, bool is_open);
  /// Opens the branches above a part.
  void reveal(const Scene& scene, const PartId& part);

  /// The text of the search box.
  std::array<char, 64> search{};
  PartSizes sizes;

 private:
  using Key = std::pair<uint32_t, uint32_t>;
  struct Listing {
    PartId::Kind kind;
    std::string words;
    /// The asset of the first model. The other models change together with it.
    std::weak_ptr<const Asset> asset;
  };

  static Key key_of(const PartId& part) {
    return {part.model, part.kind == PartId::Kind::Model ? kNoIndex : part.index};
  }
  [[nodiscard]] bool is_open(const PartId& part, bool at_first) const;
  void add_nodes(const Asset& asset, uint32_t model, int depth, std::vector<Row>& rows) const;
  [[nodiscard]] std::vector<Row> tree_rows(const Scene& scene) const;

  std::map<Key, bool> is_open_;
  /// The rows are made again only when this changes, or a branch folds.
  std::optional<Listing> listed_;
  std::vector<Row> rows_;
  bool has_branches_ = false;
};

}  // namespace durer
