#include "app/overlay/theme.h"

#include <array>
#include <cmath>
#include <initializer_list>
#include <set>

#include "app/overlay/icons.h"
#include "assets/embedded.h"
#include "formats/files/files.h"
#include "platform/folders.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer::theme {
namespace {

std::set<ImWchar> g_asked_for;
bool g_has_new_request = false;

/// Loads only the characters that have been requested, because a whole Chinese font would take seconds.
void merge_system_glyphs(ImFontConfig config, float size) {
  static const std::vector<std::string> kFonts = [] {
    std::vector<std::string> fonts;
    for (const std::filesystem::path& path : platform::fallback_fonts()) {
      try {
        std::string bytes = read_whole_file(path);
        if (bytes.starts_with("ttcf") || bytes.starts_with(std::string_view("\0\1\0\0", 4)))
          fonts.push_back(std::move(bytes));
      } catch (const FileError&) {  // Most systems have only some of these fonts.
      }
    }
    return fonts;
  }();
  static std::vector<ImWchar> ranges;
  if (ranges.size() != 2 * g_asked_for.size() + 1) {
    ranges.clear();
    for (const ImWchar character : g_asked_for) ranges.insert(ranges.end(), 2, character);
    ranges.push_back(0);
  }
  config.MergeMode = true;
  for (const std::string& font : kFonts)
    ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(font.data()), static_cast<int>(font.size()), size,
                                               &config, ranges.data());
}

void set_colours(ImGuiStyle& style) {
  const auto set = [&](ImU32 colour, std::initializer_list<ImGuiCol> uses) {
    for (const ImGuiCol use : uses) style.Colors[use] = ImGui::ColorConvertU32ToFloat4(colour);
  };
  set(kText, {ImGuiCol_Text});
  set(kMuted, {ImGuiCol_TextDisabled});
  set(kPanel, {ImGuiCol_WindowBg});
  set(IM_COL32(42, 45, 54, 255), {ImGuiCol_PopupBg});
  set(kLine, {ImGuiCol_Border, ImGuiCol_Separator});
  set(IM_COL32(255, 255, 255, 16), {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header});
  set(IM_COL32(255, 255, 255, 32),
      {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered, ImGuiCol_ScrollbarGrab});
  set(IM_COL32(255, 255, 255, 46), {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive});
  set(kAccent, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram, ImGuiCol_NavHighlight});
  set(IM_COL32(232, 168, 84, 110), {ImGuiCol_SliderGrab, ImGuiCol_TextSelectedBg});
  set(IM_COL32(232, 168, 84, 160), {ImGuiCol_SliderGrabActive});
  set(0, {ImGuiCol_ScrollbarBg});
}

void build_fonts(float scale) {
  // The ranges are Latin with its extensions, Greek, Cyrillic, punctuation and the replacement character.
  static constexpr std::array<ImWchar, 11> kNameRanges{0x20,   0x17F,  0x386,  0x3CE,  0x400, 0x45F,
                                                       0x2013, 0x2026, 0xFFFD, 0xFFFD, 0};
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  atlas.Clear();
  // The painter takes the nearest texel, so glyphs must land on whole pixels and lines must not come from the atlas.
  atlas.Flags = ImFontAtlasFlags_NoBakedLines | ImFontAtlasFlags_NoMouseCursors;
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.OversampleH = config.OversampleV = 1;
  config.PixelSnapH = true;
  const std::string_view font = embedded::ui_font();
  for (const float size : {font_size(scale), std::round(18 * scale)}) {
    atlas.AddFontFromMemoryTTF(const_cast<char*>(font.data()), static_cast<int>(font.size()), size, &config,
                               kNameRanges.data());
    if (!g_asked_for.empty()) merge_system_glyphs(config, size);
  }
  build_atlas_with_icons(atlas, static_cast<int>(std::lround(20 * scale)));
  g_has_new_request = false;
}

}  // namespace

void apply(float scale) {
  ImGuiStyle& style = ImGui::GetStyle();
  style = ImGuiStyle();
  style.WindowPadding = {14, 12};
  style.FramePadding = {8, 4};
  style.ItemSpacing = {6, 6};
  style.ItemInnerSpacing = {4, 4};
  style.WindowRounding = 10;
  style.PopupRounding = 6;
  style.FrameRounding = style.GrabRounding = 5;
  style.ScrollbarSize = 9;
  style.WindowMinSize = {8, 8};
  style.AntiAliasedLinesUseTex = false;
  style.ScaleAllSizes(scale);
  set_colours(style);
  build_fonts(scale);
}

void ask_for_glyphs(std::string_view text) {
  while (!text.empty()) {
    const char32_t character = take_code_point(text).value_or(0);
    if (character < 0x80 || character > 0xFFFF ||
        ImGui::GetFont()->FindGlyphNoFallback(static_cast<ImWchar>(character)) != nullptr)
      continue;
    g_has_new_request |= g_asked_for.insert(static_cast<ImWchar>(character)).second;
  }
}

bool lacks_glyphs() { return g_has_new_request; }

ImFont* title_font() { return ImGui::GetIO().Fonts->Fonts[1]; }

}  // namespace durer::theme
