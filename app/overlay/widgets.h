// The overlay's building blocks. Text is never taken as a format or an id, since much of it comes from files.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/overlay/theme.h"
#include "renderer/core/math.h"

namespace durer::widgets {

/// Begins a floating card. `anchor` is a point of the window in 0..1 each way; a width of 0 fits the content.
void begin_card(const char* id, vec2 anchor, float width, bool takes_input = true, vec2 shift = vec2(0));
void end_card();

void text(std::string_view text, ImU32 colour = theme::kText);
void wrapped_text(std::string_view text, ImU32 colour = theme::kText);
void title(std::string_view text, ImU32 colour = theme::kText);
void tooltip(const char* text);

/// Puts a caption in the left column, and sizes the next item to fill the right one.
void label(const char* caption);
void fact(const char* caption, std::string_view value);

/// Formats a number to `digits` significant digits, with an exponent only if it is very large or small.
std::string number_text(double value, int digits);

/// Formats the three sides of a box in the same way.
std::string size_text(const dvec3& size, int digits);

/// Shows a row of a list, and returns whether it was clicked.
bool list_row(int id, std::string_view name, bool chosen, ImU32 colour = theme::kText);

/// Shows a list row with a clickable explanation beside the name.
bool explained_row(int id, std::string_view name, const char* explanation, bool chosen);

/// Begins a pop-up as wide as the card, under the last row. If this returns true, end it with ImGui::EndPopup().
bool begin_menu(const char* id);

/// Returns the index of the name that was chosen, if one was.
std::optional<size_t> drop_down(const char* id, std::string_view shown, const std::vector<std::string>& names);
/// Shows a drop-down with a caption.
std::optional<size_t> choose_from(const char* caption, std::string_view shown, const std::vector<std::string>& names);

/// Returns true if the window is about as narrow as a phone.
bool is_narrow();

bool section(const char* name, bool open_at_first = false);

/// Shows button `index` in rows of `per_row` equal buttons. It is highlighted if it is the current choice.
bool choice_button(const char* name, bool chosen, int index, int per_row);

/// Shows a toggle in the same layout, and returns whether it was toggled.
bool toggle_button(const char* name, bool& on, int index, int per_row);

/// Edits a vector by dragging, or by typing after a double click. `step` is the change for each pixel dragged.
bool edit_vector(const char* caption, dvec3& value, double step);
bool edit_number(const char* caption, double& value, double min_value, double max_value, const char* format,
                 bool logarithmic = false);

/// Edits a number without a caption.
bool drag_number(const char* id, double& value, double min_value, double max_value, const char* format,
                 bool logarithmic = false);

}  // namespace durer::widgets
