// A hierarchy of simplified clusters (Cignoni et al., "Batched Multi Triangulation", 2005; Karis, "Nanite", 2021).
//
// Clusters are simplified in groups whose outlines stay fixed, and the result is cut into new clusters. So any group
// can be swapped for its result without a crack, whatever its neighbours show.
#pragma once

#include "renderer/scene/clusters.h"

namespace durer {

struct DetailGroup {
  /// Both cover those of the groups below, so that a group is never fine enough where one below it is not.
  Box box;
  float error = 0;  ///< how far the group's result may lie from the full mesh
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
  ClusterSet simplified;
  /// One for each cluster of the full mesh, and of `simplified`.
  std::vector<DetailLink> full_links;
  std::vector<DetailLink> simplified_links;
};

/// Below this, drawing every triangle costs less than choosing among them saves.
inline bool is_worth_simplifying(const ClusterSet& full) { return full.primitives.size() > 30'000; }

DetailLevels build_detail_levels(const ClusterSet& full, ThreadPool& pool, Progress& progress);

}  // namespace durer
