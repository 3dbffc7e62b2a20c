// A scene's models and nodes as the rows of a list, in which branches fold.
#pragma once

#include <map>

#include "renderer/scene/parts.h"

namespace durer {

class PartsTree {
 public:
  struct Row {
    PartId part;
    int depth = 0;
    bool has_children = false;
    bool is_open = false;
  };

  /// Nodes with no geometry at or below them are left out, and so is the row of a scene's only model. A branch starts
  /// open if it has no siblings.
  [[nodiscard]] std::vector<Row> rows(const Scene& scene) const;
  void set_open(const PartId& part, bool is_open) { is_open_[key_of(part)] = is_open; }
  /// Opens the branches above it.
  void reveal(const Scene& scene, const PartId& part);

  /// What is typed in the search box.
  std::array<char, 64> search{};

 private:
  using Key = std::pair<uint32_t, uint32_t>;

  static Key key_of(const PartId& part) {
    return {part.model, part.kind == PartId::Kind::Model ? kNoIndex : part.index};
  }
  [[nodiscard]] bool is_open(const PartId& part, bool at_first) const;
  void add_nodes(const Asset& asset, uint32_t model, int depth, std::vector<Row>& rows) const;

  std::map<Key, bool> is_open_;
};

}  // namespace durer
