// Hands input to Dear ImGui. This is the only place that differs between its versions, 1.86 to 1.90.
#pragma once

#include <imgui.h>

#include "platform/event.h"

namespace durer::imgui_input {

void set_up(ImGuiIO& io);
/// Takes effect in the next frame, which sees only the last state of each key and button.
void feed(ImGuiIO& io, const platform::Event& event);
bool is_escape_pressed();

}  // namespace durer::imgui_input
