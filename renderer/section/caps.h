// Section caps: fills the outlines that the plane cuts. Only the clusters that the plane crosses are visited.
#pragma once

#include "renderer/geometry/cluster_writer.h"
#include "renderer/scene/cutaway.h"

namespace durer {

/// Returns where the plane crosses an edge, as a fraction of the way from its kept end. It is always measured from that
/// end, so that both triangles on the edge compute exactly the same point.
inline double crossing_fraction(double kept_height, double removed_height) {
  return kept_height / (kept_height - removed_height);
}

struct CapStyle {
  uint32_t material = 0;
  /// Fills the outlines of rooms too, as some baked files require.
  bool fills_rooms = false;
};

/// Adds the cap as a submesh, if there is anything to fill. The filter must have a plane.
void write_cap(const Geometry& geometry, const GeometryFilter& filter, const CapStyle& style, ClusterWriter& writer,
               const Progress& progress);

/// Returns true if the cutaway needs caps and has none for the plane's current position.
bool lacks_caps(const Scene& scene, const Cutaway& cutaway);

/// Builds the caps for the cutaway, which must have a section. Instances of a mesh that are cut at the same place share
/// a cap.
std::shared_ptr<const Caps> make_caps(const Scene& scene, Cutaway cutaway, const Progress& progress);

}  // namespace durer
