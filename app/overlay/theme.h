// The overlay's colours, spacing and fonts.
#pragma once

#include <imgui.h>
#include <cmath>
#include <string_view>

namespace durer::theme {

inline constexpr ImU32 kText = IM_COL32(230, 232, 236, 255);
inline constexpr ImU32 kMuted = IM_COL32(152, 158, 170, 255);
inline constexpr ImU32 kAccent = IM_COL32(232, 168, 84, 255);
inline constexpr ImU32 kOnAccent = IM_COL32(28, 22, 14, 255);
inline constexpr ImU32 kPanel = IM_COL32(30, 32, 38, 255);
/// The background of the toolbar, the timeline and the tools' cards.
inline constexpr ImU32 kBar = IM_COL32(23, 24, 29, 255);
/// The background of a chosen button.
inline constexpr ImU32 kChosen = IM_COL32(232, 168, 84, 46);
inline constexpr ImU32 kLine = IM_COL32(255, 255, 255, 22);
inline constexpr ImU32 kWarning = IM_COL32(240, 200, 110, 255);
inline constexpr ImU32 kError = IM_COL32(255, 138, 128, 255);

/// Returns the height of a line of text in pixels.
inline float font_size(float scale) { return std::round(15 * scale); }

/// Sets the current context's style and rebuilds its fonts for a screen `scale` times as dense as 96 dpi.
void apply(float scale);

ImFont* title_font();

/// Records any characters that the fonts lack. lacks_glyphs() is then true until apply() has searched the system's
/// fonts for them.
void ask_for_glyphs(std::string_view text);
bool lacks_glyphs();

/// Converts a length in lines of text to pixels, so that it follows the UI scale.
inline float em(float count) { return count * ImGui::GetFontSize(); }

}  // namespace durer::theme
