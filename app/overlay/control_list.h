// The names and places of the controls and text in the current frame, for UI automation.
#pragma once

#include <string>
#include <string_view>

namespace durer::control_list {

/// Starts a frame. Nothing is recorded unless `is_wanted` is set.
void begin_frame(bool is_wanted);
/// Records the last ImGui item under this name, if its centre is visible and it is enabled.
void note(std::string_view name);
/// Records the last item as text, whose name starts with a quotation mark.
void note_text(std::string_view text);
/// Returns a line for each item: its left, top, width and height in pixels, and then its name.
const std::string& lines();

}  // namespace durer::control_list
