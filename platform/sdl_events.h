#pragma once

#include <SDL.h>

#include <optional>

#include "platform/event.h"

namespace durer::platform {

/// Turns SDL's events into ours, remembering what SDL spreads over several.
class EventTranslator {
 public:
  std::optional<Event> translate(const SDL_Event& source, float pixels_per_point);

 private:
  std::optional<Event::Type> read(const SDL_Event& source, Event& event);

  int cursor_x_ = 0;
  int cursor_y_ = 0;
  Uint16 modifiers_ = 0;
  std::vector<std::string> dropped_;
};

}  // namespace durer::platform
