// The parts of a scene that a user can choose, hide and name.
#pragma once

#include <functional>

#include "renderer/scene/cutaway.h"

namespace durer {

/// A ? in `pattern` stands for any one byte.
bool matches_name(std::string_view pattern, std::string_view name);

struct PartId {
  /// A node stands for its whole subtree, and a model for all of its nodes.
  enum class Kind { Node, Material, Model };

  uint32_t model = 0;
  Kind kind = Kind::Node;
  uint32_t index = 0;

  bool operator==(const PartId&) const = default;
};

/// Whether `part` takes in `leaf`, which is a material or one node's own geometry.
bool contains(const Scene& scene, const PartId& part, const PartId& leaf);

/// The objects, and then the materials that are in use. These are what is hidden one by one.
std::vector<PartId> leaves_of(const Scene& scene);
std::vector<PartId> materials_of(const Scene& scene);
/// Its own, or one made from its number.
std::string name_of(const Scene& scene, const PartId& part);

bool is_leaf_hidden(const Cutaway& cutaway, const PartId& leaf);
/// Whether all of it is.
bool is_hidden(const Scene& scene, const Cutaway& cutaway, const PartId& part);
/// Hides each leaf for which `hides` holds, and shows the others.
void hide_leaves(const Scene& scene, Cutaway& cutaway, const std::function<bool(const PartId&)>& hides);

/// Shows `part`, and hides the others of its kind.
void isolate_part(const Scene& scene, Cutaway& cutaway, const PartId& part);

/// Parts by name, as flags give them. In a name, ? stands for any one byte. A name means the objects and materials
/// that have it, without their children; only where there is none does it mean the groups that have it.
struct PartNames {
  std::vector<std::string> hidden;
  std::vector<std::string> isolated;

  /// Returns the names that match nothing.
  std::vector<std::string> apply(const Scene& scene, Cutaway& cutaway) const;
};

}  // namespace durer
