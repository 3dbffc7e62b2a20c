// Tells a pinch from the other things that two fingers do.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

namespace durer::platform {

struct Touch {
  enum class Phase { Down, Move, Up };

  Phase phase = Phase::Down;
  std::int64_t finger = 0;
  /// The position is in pixels on a screen, and from 0 to 1 on a trackpad.
  float x = 0;
  float y = 0;
  bool is_on_screen = true;
};

struct Pinch {
  /// The factor by which the distance between the fingers has grown.
  float spread = 1;
  /// Their midpoint and how far it moved, in the units of the touches.
  float x = 0;
  float y = 0;
  float slide_x = 0;
  float slide_y = 0;
};

/// On a screen, any two fingers pinch. On a trackpad they also scroll, or one holds the button while the other drags,
/// so there they must first move apart or together, with no button down.
class PinchRecogniser {
 public:
  std::optional<Pinch> follow(const Touch& touch, bool is_button_down);

 private:
  enum class Gesture { Undecided, Pinching, Other };
  struct Finger {
    float x;
    float y;
  };
  struct Pair {
    float x;
    float y;
    float gap;
  };

  [[nodiscard]] Pair pair() const;
  void decide(const Pair& now);

  std::map<std::int64_t, Finger> fingers_;
  Gesture gesture_ = Gesture::Undecided;
  Pair first_{};
  Pair last_{};
};

}  // namespace durer::platform
