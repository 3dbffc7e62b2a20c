// What would spoil a print: holes, edges with too many faces, and faces that point the wrong way.
#pragma once

#include <optional>

#include "renderer/core/progress.h"
#include "renderer/scene/scene.h"

namespace durer {

/// For one mesh. Checking takes 56 bytes a triangle.
inline constexpr size_t kMostChecked = 30'000'000;
/// Of each kind. All are counted.
inline constexpr size_t kMostFaultLines = 5000;

struct Faults {
  struct Kind {
    uint64_t count = 0;
    /// In the world.
    std::vector<std::array<dvec3, 2>> lines;
  };
  /// Edges with one face, and with more than two.
  Kind open;
  Kind non_manifold;
  /// In each connected piece, the fewer of the faces that disagree on which side is out.
  Kind flipped;
};

/// Corners join where their positions are equal, within one mesh. Nothing if a mesh has over kMostChecked triangles.
std::optional<Faults> faults_of(const Scene& scene, const Progress& progress);

}  // namespace durer
