// LOD selection: chooses a cut through the LOD hierarchies by traversing their trees.
//
// A frame's cost must be proportional to its pixel count. If the requested error tolerance would exceed the triangle
// budget, it is widened equally for all draw calls. One traversal serves every tolerance, because it records the range
// of tolerance steps at which each cluster is drawn.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// Step 0 is a call's own tolerance, and every four more double it.
inline constexpr uint8_t kToleranceSteps = 9;

/// A cluster, or a cloud's node, that is drawn at the steps from `first_step` up to, but not at, `end_step`.
struct CutCandidate {
  uint32_t index;
  uint8_t first_step;
  uint8_t end_step;
  bool is_simplified;

  [[nodiscard]] bool is_drawn_at(uint8_t step) const { return first_step <= step && step < end_step; }
};

/// The candidates that one task found.
struct alignas(kCacheLine) CutList {
  std::vector<CutCandidate> candidates;
  /// The change in drawing cost, in triangles, at each step.
  std::array<int64_t, kToleranceSteps + 1> cost_changes{};
  /// Scratch memory that marks each group that has both hidden and visible nodes.
  std::vector<uint8_t> is_mixed;
};

/// Returns the number of pixels that one stored unit spans at the centre of the image, where w is 1.
float pixels_per_unit(const mat4& to_raster);

/// Adds the candidates of a draw call that has LODs, as far as they may be in view. The simplified ones come first.
void find_cut_candidates(const Frame& frame, const DrawCall& call, const mat4& to_raster, CutList& list);

/// Returns the first tolerance step that fits the triangle budget, or else the last step.
uint8_t choose_step(std::span<const CutList> lists, ivec2 image_size, float tolerance);

}  // namespace durer
