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

/// To `digits` significant ones, with no exponent unless it is very large or small.
std::string number_text(double value, int digits);

/// The three sides of a box, in the same way.
std::string size_text(const dvec3& size, int digits);

/// A row of a list. Returns whether it was clicked.
bool list_row(int id, std::string_view name, bool chosen, ImU32 colour = theme::kText);

/// The same with a few lines beside the name, which can be clicked too.
bool explained_row(int id, std::string_view name, const char* explanation, bool chosen);

/// A pop-up as wide as the card, under the last row. If this returns true, end it with ImGui::EndPopup().
bool begin_menu(const char* id);

/// Returns the index of the name that was chosen, if one was.
std::optional<size_t> drop_down(const char* id, std::string_view shown, const std::vector<std::string>& names);
/// The same with a caption.
std::optional<size_t> choose_from(const char* caption, std::string_view shown, const std::vector<std::string>& names);

/// Whether the window is about as narrow as a phone.
bool is_narrow();

bool section(const char* name, bool open_at_first = false);

/// Button number `index` in rows of `per_row` equal ones; lit where it is the current choice.
bool choice_button(const char* name, bool chosen, int index, int per_row);

/// The same for a switch. Returns whether it was flipped.
bool toggle_button(const char* name, bool& on, int index, int per_row);

/// Drag to change, or double-click to type. `step` is the change for each pixel dragged.
bool edit_vector(const char* caption, dvec3& value, double step);
bool edit_number(const char* caption, double& value, double least, double most, const char* format,
                 bool logarithmic = false);

/// The same with no caption.
bool drag_number(const char* id, double& value, double least, double most, const char* format,
                 bool logarithmic = false);

}  // namespace durer::widgets
