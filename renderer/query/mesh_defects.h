// Finds the mesh defects that would spoil a 3D print: open edges, non-manifold edges and flipped faces.
#pragma once

#include <optional>

#include "renderer/core/progress.h"
#include "renderer/scene/scene.h"

namespace durer {

/// The triangle limit for one mesh. The check needs 56 bytes for each triangle.
inline constexpr size_t kMaxChecked = 30'000'000;
/// At most this many lines are kept for each kind of defect. All defects are still counted.
inline constexpr size_t kMaxDefectLines = 5000;

struct MeshDefects {
  struct Kind {
    uint64_t count = 0;
    /// The edges to mark, in world space.
    std::vector<std::array<dvec3, 2>> lines;
  };
  /// An open edge has one face, and a non-manifold edge has more than two.
  Kind open;
  Kind non_manifold;
  /// In each connected component, the faces whose winding disagrees with the majority.
  Kind flipped;
};

/// Checks each mesh, joining corners as CornerKeys does. Returns nothing if a mesh has more than kMaxChecked
/// triangles.
std::optional<MeshDefects> find_mesh_defects(const Scene& scene, const Progress& progress);

}  // namespace durer
