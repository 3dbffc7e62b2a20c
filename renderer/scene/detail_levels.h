// A hierarchy of simplified clusters (Cignoni et al., "Batched Multi Triangulation", 2005; Karis, "Nanite", 2021).
//
// Clusters are simplified in groups whose outlines stay fixed, and the result is cut into new clusters. So any group
// can be swapped for its result without a crack, whatever its neighbours show.
#pragma once

#include "renderer/scene/box_tree.h"
#include "renderer/scene/geometry.h"

namespace durer {

struct DetailGroup {
  /// Both cover those of the groups below, so that a group is never fine enough where one below it is not.
  Box box;
  float error = 0;  ///< how far the group's result may lie from the full mesh
  /// In a batch, its range of DetailLevels::group_nodes: every node that it or a group below it has geometry of.
  uint32_t first_node = 0;
  uint32_t node_count = 0;
};

/// A cluster is drawn where the group that made it is fine enough, and the group that replaces it is not.
struct DetailLink {
  static constexpr uint32_t kAlwaysFine = 0;
  static constexpr uint32_t kNeverFine = 1;

  uint32_t made_by = kAlwaysFine;
  uint32_t replaced_by = kNeverFine;
};

struct DetailLevels {
  /// Starts with the two that DetailLink names.
  std::vector<DetailGroup> groups;
  /// Level by level, so a material may have several submeshes.
  Geometry simplified;
  /// One for each cluster of the full mesh, and of `simplified`.
  std::vector<DetailLink> full_links;
  std::vector<DetailLink> simplified_links;
  /// Over those clusters, with the box and error of the group that replaces each. Where a node's error is allowed, none
  /// of its clusters is drawn.
  BoxTree full_tree;
  BoxTree simplified_tree;
  std::vector<uint32_t> group_nodes;

  [[nodiscard]] std::span<const uint32_t> nodes_of(const DetailGroup& group) const {
    return std::span(group_nodes).subspan(group.first_node, group.node_count);
  }
};

DetailLevels build_detail_levels(const Geometry& full, ThreadPool& pool, Progress& progress);

}  // namespace durer
