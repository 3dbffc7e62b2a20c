// Fits moving frames to their time: first by leaving out their extras, and then by lowering their resolution. Each
// comes back when they can afford it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "renderer/core/math.h"

namespace durer {

class ResolutionGovernor {
 public:
  static constexpr double kMinScale = 0.25;

  [[nodiscard]] double scale() const { return scale_; }
  /// Smoothed edges, blended mip levels and SSAO.
  [[nodiscard]] bool allows_post_processing() const { return allows_post_processing_; }
  [[nodiscard]] ivec2 size_for(ivec2 full) const { return glm::max(ivec2(glm::round(dvec2(full) * scale_)), 1); }

  /// Takes the time of a frame drawn at size_for().
  void record(double frame_ms, double budget_ms) {
    // The median of three, so that one hiccup changes nothing.
    recent_ = {frame_ms, recent_[0], recent_[1]};
    if (++frames_ < recent_.size()) return;
    const double load =
        std::clamp(recent_[0], std::min(recent_[1], recent_[2]), std::max(recent_[1], recent_[2])) / budget_ms;
    // The extras add about half, and each change of them shows, so they come back only with room to spare.
    constexpr double kLoadForPostProcessing = 0.5;
    if (allows_post_processing_ ? load > 1 : scale_ == 1 && load < kLoadForPostProcessing) {
      allows_post_processing_ = !allows_post_processing_;
      frames_ = 0;
      return;
    }
    if (load > 0.7 && load <= 1) return;
    // Time goes at most with the number of pixels, so this never overshoots on the way up.
    const double wanted = std::clamp(scale_ * std::sqrt(0.85 / load), kMinScale, 1.0);
    if (wanted != scale_) frames_ = 0;
    scale_ = wanted;
  }

 private:
  bool allows_post_processing_ = true;
  double scale_ = 1;
  std::array<double, 3> recent_{};
  size_t frames_ = 0;
};

}  // namespace durer
