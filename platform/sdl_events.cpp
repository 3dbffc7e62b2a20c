#include "platform/sdl_events.h"

#include <utility>

#ifdef __APPLE__
#include <crt_externs.h>

#include <algorithm>
#include <filesystem>
#endif

namespace durer::platform {
namespace {

/// AppKit also delivers the files of the command line as drops, while the program starts.
bool repeats_command_line([[maybe_unused]] const SDL_DropEvent& drop) {
#ifdef __APPLE__
  constexpr Uint32 kStartingMs = 5000;
  return drop.timestamp < kStartingMs &&
         std::any_of(*_NSGetArgv() + 1, *_NSGetArgv() + *_NSGetArgc(), [&](const char* argument) {
           std::error_code error;
           return std::string_view(argument) == drop.file || std::filesystem::equivalent(argument, drop.file, error);
         });
#else
  return false;
#endif
}

Key key_at(SDL_Scancode code) {
  if (code >= SDL_SCANCODE_A && code <= SDL_SCANCODE_Z) return static_cast<Key>('A' + (code - SDL_SCANCODE_A));
  if (code >= SDL_SCANCODE_1 && code <= SDL_SCANCODE_9) return static_cast<Key>('1' + (code - SDL_SCANCODE_1));
  if (code >= SDL_SCANCODE_F1 && code <= SDL_SCANCODE_F12)
    return static_cast<Key>(static_cast<int>(Key::F1) + (code - SDL_SCANCODE_F1));
  switch (code) {
    case SDL_SCANCODE_0: return key_of('0');
    case SDL_SCANCODE_COMMA: return key_of(',');
    case SDL_SCANCODE_PERIOD: return key_of('.');
    case SDL_SCANCODE_UP: return Key::Up;
    case SDL_SCANCODE_DOWN: return Key::Down;
    case SDL_SCANCODE_LEFT: return Key::Left;
    case SDL_SCANCODE_RIGHT: return Key::Right;
    case SDL_SCANCODE_PAGEUP: return Key::PageUp;
    case SDL_SCANCODE_PAGEDOWN: return Key::PageDown;
    case SDL_SCANCODE_HOME: return Key::Home;
    case SDL_SCANCODE_END: return Key::End;
    case SDL_SCANCODE_TAB: return Key::Tab;
    case SDL_SCANCODE_ESCAPE: return Key::Escape;
    case SDL_SCANCODE_RETURN:
    case SDL_SCANCODE_KP_ENTER: return Key::Enter;
    case SDL_SCANCODE_BACKSPACE: return Key::Backspace;
    case SDL_SCANCODE_DELETE: return Key::Delete;
    case SDL_SCANCODE_SPACE: return Key::Space;
    default: return Key::None;
  }
}

}  // namespace

std::optional<Event> EventTranslator::translate(const SDL_Event& source, float pixels_per_point, Size pixels) {
  if (source.type >= SDL_FINGERDOWN && source.type <= SDL_FINGERMOTION)
    return follow_finger(source.tfinger, pixels_per_point, pixels);
  Event event;
  const std::optional<Event::Type> type = read(source, event);
  if (!type) return std::nullopt;
  event.type = *type;
  event.x = static_cast<float>(cursor_x_) * pixels_per_point;
  event.y = static_cast<float>(cursor_y_) * pixels_per_point;
  event.shift = (modifiers_ & KMOD_SHIFT) != 0;
#if defined(__APPLE__) || defined(__EMSCRIPTEN__)
  event.command = (modifiers_ & (KMOD_GUI | KMOD_CTRL)) != 0;
#else
  event.command = (modifiers_ & KMOD_CTRL) != 0;
#endif
  return event;
}

std::optional<Event> EventTranslator::follow_finger(const SDL_TouchFingerEvent& touch, float pixels_per_point,
                                                    Size pixels) {
  const bool is_on_screen = SDL_GetTouchDeviceType(touch.touchId) == SDL_TOUCH_DEVICE_DIRECT;
  const Size extent = is_on_screen ? pixels : Size{1, 1};
  const Touch::Phase phase = touch.type == SDL_FINGERDOWN ? Touch::Phase::Down
                             : touch.type == SDL_FINGERUP ? Touch::Phase::Up
                                                          : Touch::Phase::Move;
  const std::optional<Pinch> pinch = pinches_.follow({phase, touch.fingerId, touch.x * static_cast<float>(extent.width),
                                                      touch.y * static_cast<float>(extent.height), is_on_screen},
                                                     SDL_GetMouseState(nullptr, nullptr) != 0);
  if (!pinch) return std::nullopt;
  // A trackpad's fingers are not on the image, so its pinch is about the cursor.
  return Event{.type = Event::Type::Pinch,
               .x = is_on_screen ? pinch->x : static_cast<float>(cursor_x_) * pixels_per_point,
               .y = is_on_screen ? pinch->y : static_cast<float>(cursor_y_) * pixels_per_point,
               .spread = pinch->spread,
               .slide_x = is_on_screen ? pinch->slide_x : 0,
               .slide_y = is_on_screen ? pinch->slide_y : 0};
}

std::optional<Event::Type> EventTranslator::read(const SDL_Event& source, Event& event) {
  using Type = Event::Type;
  switch (source.type) {
    case SDL_QUIT: return Type::Quit;
    case SDL_USEREVENT: return Type::Redraw;
    case SDL_WINDOWEVENT: return source.window.event == SDL_WINDOWEVENT_FOCUS_LOST ? Type::FocusLost : Type::Redraw;
    case SDL_MOUSEMOTION:
      cursor_x_ = source.motion.x;
      cursor_y_ = source.motion.y;
      return Type::MouseMove;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
      if (source.button.button > SDL_BUTTON_RIGHT) return std::nullopt;
      cursor_x_ = source.button.x;
      cursor_y_ = source.button.y;
      event.button = source.button.button == SDL_BUTTON_LEFT    ? Button::Left
                     : source.button.button == SDL_BUTTON_RIGHT ? Button::Right
                                                                : Button::Middle;
      event.clicks = source.button.clicks;
      return source.type == SDL_MOUSEBUTTONDOWN ? Type::MouseDown : Type::MouseUp;
    case SDL_MOUSEWHEEL: event.wheel = source.wheel.preciseY; return Type::Wheel;
    case SDL_KEYDOWN:
    case SDL_KEYUP: {
      const SDL_Keysym& key = source.key.keysym;
      modifiers_ = key.mod;
      event.place = key_at(key.scancode);
      // If the layout has no Latin letters, shortcuts use the keys' physical positions.
      event.key = key.sym >= SDLK_a && key.sym <= SDLK_z ? static_cast<Key>('A' + (key.sym - SDLK_a)) : event.place;
      event.repeat = source.key.repeat != 0;
      return source.type == SDL_KEYDOWN ? Type::KeyDown : Type::KeyUp;
    }
    case SDL_TEXTINPUT: event.text = source.text.text; return Type::Text;
    case SDL_DROPFILE:
      if (!repeats_command_line(source.drop)) dropped_.emplace_back(source.drop.file);
      [[fallthrough]];
    case SDL_DROPTEXT: SDL_free(source.drop.file); return std::nullopt;
    case SDL_DROPCOMPLETE:
      event.files = std::exchange(dropped_, {});
      return event.files.empty() ? std::nullopt : std::optional(Type::Drop);
    default: return std::nullopt;
  }
}

}  // namespace durer::platform
