#include "platform/pinch.h"
#include "tests/support/basics.h"

namespace durer::test {
namespace {

using platform::Touch;

struct PinchOutcome {
  int pinches = 0;
  float spread = 1;
};

/// Two fingers, 0.2 apart, each move by their own shift in 40 steps, taking turns as a system reports them.
PinchOutcome move_two_fingers(vec2 first_shift, vec2 second_shift, bool is_on_screen, bool is_button_down) {
  constexpr int kSteps = 40;
  platform::PinchRecogniser recogniser;
  PinchOutcome outcome;
  for (int step = 0; step <= kSteps; ++step) {
    for (const int finger : {0, 1}) {
      const vec2 at =
          vec2(0.4F + 0.2F * finger, 0.5F) + (finger == 0 ? first_shift : second_shift) * (1.0F * step / kSteps);
      const Touch touch{step == 0 ? Touch::Phase::Down : Touch::Phase::Move, finger, at.x, at.y, is_on_screen};
      if (const auto pinch = recogniser.follow(touch, is_button_down))
        outcome = {outcome.pinches + 1, outcome.spread * pinch->spread};
    }
  }
  return outcome;
}

}  // namespace

TEST_CASE("on a trackpad, scrolling, resting and dragging with two fingers are no pinch") {
  CHECK(move_two_fingers({0, 0.4F}, {0, 0.4F}, false, false).pinches == 0);
  CHECK(move_two_fingers({0.3F, 0}, {0.38F, 0}, false, false).pinches == 0);
  CHECK(move_two_fingers({0.005F, 0}, {-0.01F, 0.01F}, false, false).pinches == 0);
  CHECK(move_two_fingers({0, 0}, {0.3F, 0.2F}, false, true).pinches == 0);
}

TEST_CASE("fingers that spread are a pinch, at once on a screen and after a little way on a trackpad") {
  CHECK(move_two_fingers({-0.2F, 0}, {0.2F, 0}, true, true).spread == Approx(3).epsilon(1e-3));
  CHECK(move_two_fingers({-0.2F, 0}, {0.2F, 0}, false, false).spread == Approx(0.6 / 0.235).epsilon(0.03));
  CHECK(move_two_fingers({0, 0}, {-0.15F, 0}, false, false).spread == Approx(0.05 / 0.165).epsilon(0.03));
}

}  // namespace durer::test
