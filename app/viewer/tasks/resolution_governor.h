// Fits moving frames to their time budget by dynamic resolution and, where geometry takes most of the time, by coarser
// LODs. SSAO and MLAA always stay on, because they bring the image closer to the still one than the same time in
// pixels.
#pragma once

#include <array>

#include "renderer/core/math.h"

namespace durer {

class ResolutionGovernor {
 public:
  static constexpr double kMinScale = 0.25;
  static constexpr double kMaxTolerance = 4;

  /// The fraction of the full width.
  [[nodiscard]] double scale() const { return scale_; }
  /// The LOD tolerance, in pixels of the scaled image.
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] ivec2 size_for(ivec2 full) const { return glm::max(ivec2(glm::round(dvec2(full) * scale_)), 1); }

  /// Takes the time of a frame that used the current settings. `lod_fraction` is the part of that time that coarser
  /// LODs could shorten.
  void record(double frame_ms, double budget_ms, double lod_fraction = 0);

 private:
  double scale_ = 1;
  double tolerance_ = 1;
  /// The last frame times over their budgets, newest first.
  std::array<double, 3> recent_{};
  /// The number of frames since the last change, and the number in a row that had time to spare.
  size_t frames_ = 0;
  size_t easy_frames_ = 0;
};

}  // namespace durer
