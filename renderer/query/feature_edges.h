// Feature edges: boundaries, creases, and the boundaries of a CAD model's faces.
#pragma once

#include <map>
#include "renderer/scene/scene.h"

namespace durer {

inline constexpr double kDefaultCreaseAngle = 30;
/// This is in stored coordinates, and is about two pixels wide when a mesh fills a large screen.
inline constexpr double kFinestEdgeCell = 1.0 / 1024;

/// The feature edges of a scene's meshes. Each set is a geometry of lines with its mesh's coordinates, materials and
/// nodes, so that it is placed, hidden and cut with it.
struct FeatureEdges {
  struct OfMesh {
    /// This keeps the mesh's address from being reused.
    std::shared_ptr<const Geometry> mesh;
    /// The exact lines, and then their LODs. In LOD i, the vertices within each cell of kFinestEdgeCell * 2^(i - 1) are
    /// merged.
    std::vector<std::shared_ptr<const Geometry>> lines;
  };

  /// The smallest angle between the normals of a crease, in degrees.
  double angle = kDefaultCreaseAngle;
  std::map<const Geometry*, OfMesh> meshes;

  /// Returns the coarsest lines whose cells are at most `max_cell` wide, or null if the mesh has none or is not known.
  [[nodiscard]] const Geometry* of(const Geometry& mesh, double max_cell = 0) const;
  [[nodiscard]] bool covers(const Scene& scene, double wanted_angle) const;
};

/// Finds the edges of the scene's meshes in their current pose. It reuses what it can of `previous`, which may be null.
/// Throws Cancelled.
std::shared_ptr<const FeatureEdges> find_feature_edges(const Scene& scene, double angle, const FeatureEdges* previous,
                                                       ThreadPool& pool, const Progress& progress);

}  // namespace durer
