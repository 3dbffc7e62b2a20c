// Cluster LOD: a hierarchy of simplified clusters (Cignoni et al., "Batched Multi Triangulation", 2005; Karis,
// "Nanite", 2021).
//
// Clusters are simplified in groups whose boundaries are locked, and the result is split into new clusters. Any group
// can therefore be replaced by its result without a crack, whatever LOD its neighbours use.
#pragma once

#include "renderer/geometry/geometry.h"
#include "renderer/lod/box_tree.h"

namespace durer {

struct LodGroup {
  /// The box and the error include those of the groups below, so a group never passes the error test when one below it
  /// fails.
  Box box;
  float error = 0;  ///< The maximum distance between the group's result and the full mesh.
  /// In a batch, this is a range of LodHierarchy::group_nodes. It lists every node that has geometry in this group or a
  /// group below it.
  uint32_t first_node = 0;
  uint32_t node_count = 0;
};

/// A cluster is drawn if the group that produced it passes the error test and the group that replaces it fails.
struct LodLink {
  static constexpr uint32_t kAlwaysFine = 0;
  static constexpr uint32_t kNeverFine = 1;

  uint32_t made_by = kAlwaysFine;
  uint32_t replaced_by = kNeverFine;
};

struct LodHierarchy {
  /// The first two groups are the placeholders that LodLink names.
  std::vector<LodGroup> groups;
  /// The simplified clusters, level by level. A material may therefore have several submeshes.
  Geometry simplified;
  /// There is one link for each cluster of the full mesh, and one for each cluster of `simplified`.
  std::vector<LodLink> full_links;
  std::vector<LodLink> simplified_links;
  /// These trees over the clusters hold the box and error of the group that replaces each one. If a node's error is
  /// acceptable, none of its clusters is drawn.
  BoxTree full_tree;
  BoxTree simplified_tree;
  std::vector<uint32_t> group_nodes;

  [[nodiscard]] std::span<const uint32_t> nodes_of(const LodGroup& group) const {
    return std::span(group_nodes).subspan(group.first_node, group.node_count);
  }
};

LodHierarchy build_lod_hierarchy(const Geometry& full, ThreadPool& pool, Progress& progress);

}  // namespace durer
