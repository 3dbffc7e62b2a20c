#include "app/viewer/tasks/resolution_governor.h"

#include <algorithm>
#include <cmath>

namespace durer {
namespace {

// A load is a frame's time over its budget. Nothing changes between the two bounds, so the image does not pump.
constexpr double kMinLoad = 0.74;
constexpr double kTargetLoad = 0.84;
constexpr double kMaxLoad = 0.95;
/// Quality rises only after this many easy frames, unless there is at least twice the time that is needed.
constexpr size_t kFramesBeforeRising = 8;
/// LODs become coarser above the first fraction of a frame's time, and finer again below the second.
constexpr double kGeometryBound = 0.6;
constexpr double kPixelBound = 0.45;
/// Resampling blurs an image more than this last part of its width sharpens it, so the scale jumps from here to 1.
constexpr double kMaxResampledScale = 0.95;

}  // namespace

void ResolutionGovernor::record(double frame_ms, double budget_ms, double lod_fraction) {
  recent_ = {frame_ms / budget_ms, recent_[0], recent_[1]};
  if (++frames_ < recent_.size()) return;
  // The median of three ignores a single slow frame.
  const double load = std::clamp(recent_[0], std::min(recent_[1], recent_[2]), std::max(recent_[1], recent_[2]));
  easy_frames_ = load < kMinLoad ? easy_frames_ + 1 : 0;
  const bool is_late = load > kMaxLoad;
  if (!is_late && easy_frames_ < kFramesBeforeRising && load > 0.5) return;
  // Time grows at most with the square of the scale or of 1 / tolerance, so this never overshoots on the way up.
  const double factor = std::sqrt(kTargetLoad / load);
  const bool changes_lods =
      is_late ? (lod_fraction > kGeometryBound || scale_ == kMinScale) && tolerance_ < kMaxTolerance && lod_fraction > 0
              : tolerance_ > 1 && (lod_fraction < kPixelBound || scale_ == 1);
  if (changes_lods) {
    tolerance_ = std::clamp(tolerance_ / factor, 1.0, kMaxTolerance);
  } else {
    const double wanted = std::max(scale_ * factor, kMinScale);
    const double next = wanted <= kMaxResampledScale ? wanted : is_late ? kMaxResampledScale : 1;
    if (next == scale_) return;
    scale_ = next;
  }
  frames_ = easy_frames_ = 0;
}

}  // namespace durer
