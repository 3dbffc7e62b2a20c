// Closes a section: fills the outlines that the plane cuts, visiting only the clusters that it crosses.
#pragma once

#include "renderer/scene/cluster_writer.h"
#include "renderer/scene/cutaway.h"

namespace durer {

/// Where the plane crosses an edge, as a share of the way from its kept end. Always measured from there, so that the
/// triangle across the edge finds the very same point.
inline double crossing_share(double kept_height, double removed_height) {
  return kept_height / (kept_height - removed_height);
}

struct CapStyle {
  uint32_t material = 0;
  /// As they are in some baked files.
  bool fills_rooms = false;
};

/// Adds a submesh, if there is anything to fill. The filter must have a plane.
void write_cap(const Geometry& geometry, const GeometryFilter& filter, const CapStyle& style, ClusterWriter& writer,
               const Progress& progress);

/// Whether the cutaway needs caps, and has none for where its plane now is.
bool lacks_caps(const Scene& scene, const Cutaway& cutaway);

/// For the cutaway's section, which it must have. Copies of a mesh that are cut at the same place share their cap.
std::shared_ptr<const Caps> make_caps(const Scene& scene, Cutaway cutaway, const Progress& progress);

}  // namespace durer
