#pragma once

#include <SDL.h>

#include <optional>

#include "platform/event.h"
#include "platform/pinch.h"
#include "platform/window.h"

namespace durer::platform {

/// Turns SDL's events into ours, remembering what SDL spreads over several.
class EventTranslator {
 public:
  std::optional<Event> translate(const SDL_Event& source, float pixels_per_point, Size pixels);

 private:
  /// Tracks a finger. One finger arrives as mouse events, and two may make a pinch.
  std::optional<Event> follow_finger(const SDL_TouchFingerEvent& touch, float pixels_per_point, Size pixels);
  std::optional<Event::Type> read(const SDL_Event& source, Event& event);

  int cursor_x_ = 0;
  int cursor_y_ = 0;
  Uint16 modifiers_ = 0;
  PinchRecogniser pinches_;
  std::vector<std::string> dropped_;
};

}  // namespace durer::platform
