#include "platform/pinch.h"

#include <cmath>
#include <utility>

namespace durer::platform {
namespace {

/// This fraction of the trackpad is about 4 mm. That is more than resting fingers drift, and more than one finger leads
/// the other in a scroll.
constexpr float kDecidingMotion = 0.035F;
/// Keeps the ratio of two gaps finite where the fingers are reported at one place.
constexpr float kLeastGap = 1e-3F;

}  // namespace

PinchRecogniser::Pair PinchRecogniser::pair() const {
  const Finger& a = fingers_.begin()->second;
  const Finger& b = fingers_.rbegin()->second;
  return {(a.x + b.x) / 2, (a.y + b.y) / 2, std::fmax(std::hypot(a.x - b.x, a.y - b.y), kLeastGap)};
}

void PinchRecogniser::decide(const Pair& now) {
  if (std::abs(now.gap - first_.gap) > kDecidingMotion) {
    gesture_ = Gesture::Pinching;
  } else if (std::hypot(now.x - first_.x, now.y - first_.y) > kDecidingMotion) {
    gesture_ = Gesture::Other;
  }
}

std::optional<Pinch> PinchRecogniser::follow(const Touch& touch, bool is_button_down) {
  const std::size_t count_before = fingers_.size();
  fingers_[touch.finger] = {touch.x, touch.y};
  if (touch.phase == Touch::Phase::Up) fingers_.erase(touch.finger);
  if (fingers_.size() != 2) return std::nullopt;

  const Pair now = pair();
  if (count_before != 2) {
    first_ = last_ = now;
    gesture_ = touch.is_on_screen ? Gesture::Pinching : Gesture::Undecided;
  }
  if (!touch.is_on_screen && is_button_down) gesture_ = Gesture::Other;
  if (gesture_ == Gesture::Undecided) decide(now);
  const Pair before = std::exchange(last_, now);
  if (gesture_ != Gesture::Pinching) return std::nullopt;
  return Pinch{now.gap / before.gap, now.x, now.y, now.x - before.x, now.y - before.y};
}

}  // namespace durer::platform
