// Chooses a cut through detail levels, by walking their trees.
//
// A frame's cost must follow its pixels, so where the calls' own tolerance would draw too much, it is widened for all
// of them alike. One walk serves every choice: it notes for each cluster the steps of tolerance at which it is drawn.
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

/// The output of one task.
struct alignas(kCacheLine) CutList {
  std::vector<CutCandidate> candidates;
  /// How the cost of drawing, in triangles, changes at each step.
  std::array<int64_t, kToleranceSteps + 1> cost_changes{};
  /// Scratch: for each group, whether it has both hidden and shown nodes.
  std::vector<uint8_t> is_mixed;
};

/// The pixels that a unit of stored length spans, in the middle of the picture, where w is 1.
float pixels_per_unit(const mat4& to_raster);

/// For a call with detail levels or a cloud. Adds those that may be in view, the simplified ones first.
void find_cut_candidates(const Frame& frame, const DrawCall& call, const mat4& to_raster, CutList& list);

/// The first that the picture can afford, or else the last.
uint8_t choose_step(std::span<const CutList> lists, ivec2 picture_size, float tolerance);

}  // namespace durer
