#include "app/overlay/imgui_input.h"

#include <array>
#include <utility>

namespace durer::imgui_input {
namespace {

using platform::Event;
using platform::Key;
using platform::key_of;

/// The keys that text fields use.
constexpr std::array<std::pair<ImGuiKey, Key>, 16> kKeys{{{ImGuiKey_Tab, Key::Tab},
                                                          {ImGuiKey_LeftArrow, Key::Left},
                                                          {ImGuiKey_RightArrow, Key::Right},
                                                          {ImGuiKey_UpArrow, Key::Up},
                                                          {ImGuiKey_DownArrow, Key::Down},
                                                          {ImGuiKey_Home, Key::Home},
                                                          {ImGuiKey_End, Key::End},
                                                          {ImGuiKey_Delete, Key::Delete},
                                                          {ImGuiKey_Enter, Key::Enter},
                                                          {ImGuiKey_Escape, Key::Escape},
                                                          {ImGuiKey_Backspace, Key::Backspace},
                                                          {ImGuiKey_A, key_of('A')},
                                                          {ImGuiKey_C, key_of('C')},
                                                          {ImGuiKey_V, key_of('V')},
                                                          {ImGuiKey_X, key_of('X')},
                                                          {ImGuiKey_Z, key_of('Z')}}};

bool is_button(const Event& event) {
  return event.type == Event::Type::MouseDown || event.type == Event::Type::MouseUp;
}
bool is_key(const Event& event) { return event.type == Event::Type::KeyDown || event.type == Event::Type::KeyUp; }

}  // namespace

#if IMGUI_VERSION_NUM >= 18900

// The overlay spreads events over frames itself.
void set_up(ImGuiIO& io) { io.ConfigInputTrickleEventQueue = false; }

void feed(ImGuiIO& io, const Event& event) {
  io.AddMousePosEvent(event.x, event.y);
  io.AddKeyEvent(ImGuiMod_Ctrl, event.command);
  io.AddKeyEvent(ImGuiMod_Shift, event.shift);
  if (is_button(event)) io.AddMouseButtonEvent(static_cast<int>(event.button), event.type == Event::Type::MouseDown);
  for (const auto& [name, key] : kKeys) {
    if (is_key(event) && key == event.key) io.AddKeyEvent(name, event.type == Event::Type::KeyDown);
  }
  if (event.type == Event::Type::Wheel) io.AddMouseWheelEvent(0, event.wheel);
  if (event.type == Event::Type::Text) io.AddInputCharactersUTF8(event.text.c_str());
}

bool is_escape_pressed() { return ImGui::IsKeyPressed(ImGuiKey_Escape); }

#else

void set_up(ImGuiIO& io) {
  for (const auto& [name, key] : kKeys) io.KeyMap[name] = static_cast<int>(key);
}

void feed(ImGuiIO& io, const Event& event) {
  io.MousePos = {event.x, event.y};
  io.KeyCtrl = event.command;
  io.KeyShift = event.shift;
  if (is_button(event)) io.MouseDown[static_cast<int>(event.button)] = event.type == Event::Type::MouseDown;
  if (is_key(event)) io.KeysDown[static_cast<int>(event.key)] = event.type == Event::Type::KeyDown;
  if (event.type == Event::Type::Wheel) io.MouseWheel += event.wheel;
  if (event.type == Event::Type::Text) io.AddInputCharactersUTF8(event.text.c_str());
}

bool is_escape_pressed() { return ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape)); }

#endif

}  // namespace durer::imgui_input
