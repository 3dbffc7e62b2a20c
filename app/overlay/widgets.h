// The overlay's building blocks. Text is never taken as a format or an id, since much of it comes from files.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/overlay/icons.h"
#include "app/overlay/painter.h"
#include "app/overlay/theme.h"
#include "renderer/core/math.h"

namespace durer::widgets {

/// Releases the images of the previous frame.
void begin_frame();

/// Begins an opaque panel that fills `area`. End it with end_card().
void begin_dock(const char* id, const PixelRect& area, ImU32 colour, ImVec2 padding);
/// Begins a floating card. `anchor` is a point of `area` in 0..1 each way; a width of 0 fits the content.
void begin_card(const char* id, const PixelRect& area, vec2 anchor, float width, bool takes_input = true);
void end_card();
/// Begins a scrolling region, whose contents keep their width when its scroll bar appears.
void begin_scrolling(const char* id, float height);
void end_scrolling();
/// Begins a pop-up under the last item. If this returns true, end it with ImGui::EndPopup().
bool begin_menu(const char* id, float width);

void text(std::string_view text, ImU32 colour = theme::kText);
void wrapped_text(std::string_view text, ImU32 colour = theme::kText);
/// Shows one line, shortened with an ellipsis to fit `width`. The whole text is then its tooltip.
void shortened_text(std::string_view text, float width, ImU32 colour = theme::kText);
void title(std::string_view text, ImU32 colour = theme::kText);
/// Starts a group of controls.
void heading(const char* name);
/// Starts a group that can be collapsed, and returns whether it is open.
bool section(const char* name, bool open_at_first = false);
void tooltip(std::string_view text);
/// Puts a caption in the left column, and sizes the next item to fill the right one.
void label(const char* caption);
void fact(const char* caption, std::string_view value);
/// Draws an image over a rectangle of the current window, without adding an item.
void draw_image(const OverlayImage& image, ImVec2 corner, ImVec2 size);

/// A width of 0 fits the name.
bool button(const char* name, float width = 0);
/// Shows the button for a card's main action.
bool primary_button(const char* name, float width = 0);
/// Shows a button without a frame, as in the toolbar.
bool flat_button(const char* name, bool chosen, ImVec2 size);
/// Shows a square button. Its tooltip has the name, the shortcut and the hint, of which the last two may be null.
bool icon_button(Icon icon, const char* name, float side, bool chosen = false, const char* shortcut = nullptr,
                 const char* hint = nullptr);
/// Shows button `index` in rows of `per_row` equal buttons. It is highlighted if it is the current choice.
bool choice_button(const char* name, bool chosen, int index, int per_row);
/// Returns whether it was toggled.
bool checkbox(const char* name, bool& on, const char* hint = nullptr);
/// Shows a row of a list, and returns whether it was clicked.
bool list_row(int id, std::string_view name, bool chosen, ImU32 colour = theme::kText);
/// Shows a row with a thumbnail, a name and a line of detail. An empty image is replaced by an icon.
bool image_row(const OverlayImage& image, ImVec2 size, const std::string& name, std::string_view detail);
bool menu_item(const char* name, const char* shortcut = nullptr, bool chosen = false);
/// Shows a list row with an explanation beside the name.
bool explained_row(int id, std::string_view name, const char* explanation, bool chosen);
/// Returns the index of the name that was chosen, if one was.
std::optional<size_t> drop_down(const char* id, std::string_view shown, const std::vector<std::string>& names);
/// Shows a drop-down with a caption.
std::optional<size_t> choose_from(const char* caption, std::string_view shown, const std::vector<std::string>& names);

/// Edits a vector by dragging, or by typing after a double click. `step` is the change for each pixel dragged.
bool edit_vector(const char* caption, dvec3& value, double step);
/// Edits a number in the same way, without a caption.
bool drag_number(const char* id, double& value, double min_value, double max_value, const char* format,
                 bool logarithmic = false);
bool edit_number(const char* caption, double& value, double min_value, double max_value, const char* format,
                 bool logarithmic = false);
/// Edits a number that has no limits. `step` is the change for each pixel dragged.
bool edit_unbounded(const char* caption, double& value, double step, const char* format);
/// Shows a track with a handle, which edits a fraction from 0 to 1.
bool track(const char* id, double& fraction, float width);
/// Shows a caption, a track and the number.
bool slider(const char* caption, double& value, double min_value, double max_value, const char* format,
            bool logarithmic = false);
/// Edits an sRGB colour through a swatch. It returns whether the colour changed.
bool edit_colour(const char* id, vec3& srgb);

}  // namespace durer::widgets
