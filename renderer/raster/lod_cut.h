// LOD selection: chooses a cut through the LOD hierarchies by traversing their trees.
//
// A frame's cost must be proportional to its pixel count. If the requested error tolerance would exceed the triangle
// budget, it is widened equally for all draw calls. One traversal serves every tolerance, because it records the range
// of tolerance steps at which each cluster is drawn.
#pragma once

#include <algorithm>

#include "renderer/raster/cull.h"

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

/// The tests that a traversal of one draw call's LOD tree applies, and the list that it fills.
class CutWalk {
 public:
  /// `pixels_per_error` converts an error in stored units to pixels, where w is 1.
  CutWalk(const Frame& frame, const DrawCall& call, const mat4& to_raster, float pixels_per_error, CutList& list);

  /// Returns the first step at which `error`, anywhere in the box, is within the tolerance. A smaller error and box
  /// never give a later step.
  [[nodiscard]] uint8_t step_of(float error, const Box& box) const {
    constexpr int kQuarterOctaveShift = 21;
    const float nearest = min_over(box, w_row_);
    const float spread = error * tolerances_per_error_;
    if (spread <= nearest) return 0;
    if (!(nearest > 0)) return kToleranceSteps;
    const uint32_t above_one = glm::floatBitsToUint(spread / nearest) - glm::floatBitsToUint(1.0F);
    return static_cast<uint8_t>(std::min<uint32_t>((above_one >> kQuarterOctaveShift) + 1, kToleranceSteps));
  }

  [[nodiscard]] bool is_in_view(const Box& box) const {
    return std::all_of(planes_.data(), planes_.data() + plane_count_,
                       [&](const vec4& plane) { return max_over(box, plane) >= 0; });
  }

  void add(const CutCandidate& candidate, uint32_t cost) {
    if (candidate.first_step >= candidate.end_step) return;
    list_.candidates.push_back(candidate);
    list_.cost_changes[candidate.first_step] += cost;
    list_.cost_changes[candidate.end_step] -= cost;
  }

 private:
  CutList& list_;
  vec4 w_row_;
  float tolerances_per_error_;
  /// The frustum planes that intersect the mesh's bounds.
  std::array<vec4, 6> planes_{};
  size_t plane_count_ = 0;
};

/// Returns the first tolerance step that fits the triangle budget, or else the last step.
uint8_t choose_step(std::span<const CutList> lists, ivec2 image_size, float tolerance);

}  // namespace durer
