// Translates mouse and keyboard input into changes to the viewer.
#pragma once

#include <set>

#include "app/viewer/camera/flight_pace.h"
#include "app/viewer/viewer.h"
#include "platform/event.h"

namespace durer {

class Input {
 public:
  explicit Input(Viewer& viewer) : viewer_(viewer) {}

  void handle(const platform::Event& event);
  /// Advances playback, camera transitions and flight by the elapsed time, with the keys that are now held.
  void advance(double seconds);

  [[nodiscard]] bool is_flying() const { return !held_.empty(); }
  [[nodiscard]] bool is_dragging() const { return drag_ != Drag::None; }

  /// The number of physical pixels in one pixel of a 96 dpi screen.
  double pixel_scale = 1;

 private:
  enum class Drag { None, Orbit, Pan, Look, TurnLight };

  void press(const platform::Event& event);
  void release(const platform::Event& event);
  void turn_wheel(const platform::Event& event);
  void pinch(const platform::Event& event);
  void use_tool(platform::Key key);
  void escape();
  void drag_to(const dvec2& cursor);
  void key_down(const platform::Event& event);
  /// Returns the surface point under the cursor or, over the background, the point at the focal distance.
  [[nodiscard]] dvec3 point_under(const dvec2& cursor) const;

  Viewer& viewer_;
  Drag drag_ = Drag::None;
  platform::Button drag_button_ = platform::Button::Left;
  dvec2 cursor_{0};
  dvec2 pressed_at_{0};
  /// True if the pressed button has not yet started a drag.
  bool is_click_ = false;
  double pan_distance_ = 1;
  std::set<platform::Key> held_;
  bool has_shift_ = false;
  FlightPace pace_;
};

}  // namespace durer
