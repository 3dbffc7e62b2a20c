// The parts of a scene that a user can choose, hide and name.
#pragma once

#include <functional>

#include "renderer/scene/cutaway.h"

namespace durer {

/// Compares a name with a pattern, in which ? matches any one byte.
bool matches_name(std::string_view pattern, std::string_view name);

struct PartId {
  /// A node stands for its whole subtree, and a model for all of its nodes.
  enum class Kind { Node, Material, Model };

  uint32_t model = 0;
  Kind kind = Kind::Node;
  uint32_t index = 0;

  bool operator==(const PartId&) const = default;
};

/// Returns true if `part` contains `leaf`, which is a material or one node's own geometry.
bool contains(const Scene& scene, const PartId& part, const PartId& leaf);

/// Lists the objects, and then the materials that are in use. These leaves are the units that can be hidden.
std::vector<PartId> leaves_of(const Scene& scene);
std::vector<PartId> materials_of(const Scene& scene);
/// Returns the part's name, or a name made from its index if it has none.
std::string name_of(const Scene& scene, const PartId& part);

bool is_leaf_hidden(const Cutaway& cutaway, const PartId& leaf);
/// Returns true if the whole part is hidden.
bool is_hidden(const Scene& scene, const Cutaway& cutaway, const PartId& part);
/// Hides each leaf for which `hides` holds, and shows the others.
void hide_leaves(const Scene& scene, Cutaway& cutaway, const std::function<bool(const PartId&)>& hides);

/// Shows `part`, and hides the others of its kind.
void isolate_part(const Scene& scene, Cutaway& cutaway, const PartId& part);

/// Parts given by name on the command line. In a name, ? matches any one byte. A name selects the objects and materials
/// that have it, without their children. Only if there are none does it select the groups that have it.
struct PartNames {
  std::vector<std::string> hidden;
  std::vector<std::string> isolated;

  /// Returns the names that match nothing.
  std::vector<std::string> apply(const Scene& scene, Cutaway& cutaway) const;
};

}  // namespace durer
