// Input events, without any SDL types.
#pragma once

#include <string>
#include <vector>

namespace durer::platform {

/// A letter or digit is its own upper-case ASCII code: key_of('W').
enum class Key {
  None = 0,
  Up = 128,
  Down,
  Left,
  Right,
  PageUp,
  PageDown,
  Home,
  End,
  Tab,
  Escape,
  Enter,
  Backspace,
  Delete,
  Space,
  F1,
  F2,
  F3,
  F4,
  F5,
  F6,
  F7,
  F8,
  F9,
  F10,
  F11,
  F12,
};
constexpr Key key_of(char upper_case) { return static_cast<Key>(upper_case); }

enum class Button { Left, Right, Middle };

struct Event {
  enum class Type { Quit, Redraw, FocusLost, MouseMove, MouseDown, MouseUp, Wheel, Pinch, KeyDown, KeyUp, Text, Drop };

  Type type = Type::Redraw;
  /// The cursor, in pixels of the framebuffer.
  float x = 0;
  float y = 0;
  Button button = Button::Left;
  int clicks = 1;
  /// The number of notches turned away from the user.
  float wheel = 0;
  /// For a pinch, the factor by which the fingers spread, and how far both moved.
  float spread = 1;
  float slide_x = 0;
  float slide_y = 0;
  /// `key` is the key's label in the current layout, and `place` is the label of the same physical key on a US
  /// keyboard.
  Key key = Key::None;
  Key place = Key::None;
  bool repeat = false;
  bool shift = false;
  /// Ctrl, or Cmd on macOS.
  bool command = false;
  std::string text;
  std::vector<std::string> files;  ///< All the files of one drop, in UTF-8.
};

}  // namespace durer::platform
