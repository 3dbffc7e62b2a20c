// Windows, text and images.
#include "app/overlay/widgets.h"

#include <imgui_internal.h>

#include <deque>
#include "app/overlay/control_list.h"
#include "renderer/core/text.h"

namespace durer::widgets {

using theme::em;

namespace {

constexpr float kLabelColumn = 6.4F;
constexpr ImGuiWindowFlags kFixedWindow = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove |
                                          ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoSavedSettings |
                                          ImGuiWindowFlags_NoFocusOnAppearing;

/// The images of this frame, whose addresses the draw lists hold.
std::deque<OverlayImage> g_images;
/// The item that was just used has no tooltip until the pointer leaves it, which a finger would otherwise never
/// dismiss.
ImGuiID g_used_item = 0;

void move_to_value_column() { ImGui::SameLine(ImGui::GetCursorStartPos().x + ImGui::GetScrollX() + em(kLabelColumn)); }

}  // namespace

void begin_frame() {
  g_images.clear();
  const ImGuiContext& context = *ImGui::GetCurrentContext();
  if (context.ActiveId != 0) g_used_item = context.ActiveId;
  if (context.ActiveId == 0 && context.HoveredIdPreviousFrame != g_used_item) g_used_item = 0;
}

void begin_dock(const char* id, const PixelRect& area, ImU32 colour, ImVec2 padding) {
  const vec2 first = area.first;
  const vec2 size = area.end - area.first;
  ImGui::SetNextWindowPos({first.x, first.y});
  ImGui::SetNextWindowSize({size.x, size.y});
  ImGui::PushStyleColor(ImGuiCol_WindowBg, colour);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowBorderSize, 0);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {std::round(padding.x), std::round(padding.y)});
  ImGui::Begin(id, nullptr,
               kFixedWindow | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::PopStyleVar(4);
  ImGui::PopStyleColor();
}

void begin_card(const char* id, const PixelRect& area, vec2 anchor, float width, bool takes_input) {
  const float margin = em(0.8F);
  const vec2 room = glm::max(vec2(area.end - area.first) - 2 * margin, 1.0F);
  const vec2 place = vec2(area.first) + margin + room * anchor;
  ImGui::SetNextWindowPos({place.x, place.y}, ImGuiCond_Always, {anchor.x, anchor.y});
  const float fitted = std::min(width, room.x);
  ImGui::SetNextWindowSizeConstraints({fitted, 0}, {width > 0 ? fitted : room.x, room.y});
  ImGui::Begin(id, nullptr,
               kFixedWindow | ImGuiWindowFlags_AlwaysAutoResize | (takes_input ? 0 : ImGuiWindowFlags_NoInputs));
  // Taking the focus too would end a click or a drag that is under way, and close a menu.
  if (ImGui::IsWindowAppearing()) ImGui::BringWindowToDisplayFront(ImGui::GetCurrentWindow());
}

void end_card() { ImGui::End(); }

void begin_scrolling(const char* id, float height) {
  const float padding = std::round(em(0.8F));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {padding, std::round(em(0.5F))});
  ImGui::SetNextWindowContentSize({ImGui::GetContentRegionAvail().x - 2 * padding, 0});
  ImGui::BeginChild(id, {0, height}, false, ImGuiWindowFlags_AlwaysUseWindowPadding);
  ImGui::PopStyleVar();
  // The scroll bar lies in the padding.
  ImGuiWindow& window = *ImGui::GetCurrentWindow();
  ImGui::PushClipRect(window.InnerRect.Min, window.InnerRect.Max, false);
}

void end_scrolling() {
  ImGui::PopClipRect();
  // A finger has no wheel, so dragging the background scrolls too.
  if (ImGui::IsWindowFocused() && !ImGui::IsAnyItemActive() && ImGui::IsMouseDragging(0) &&
      ImGui::GetCurrentWindow()->InnerRect.Contains(ImGui::GetIO().MouseClickedPos[0]))
    ImGui::SetScrollY(ImGui::GetScrollY() - ImGui::GetIO().MouseDelta.y);
  ImGui::EndChild();
}

bool begin_menu(const char* id, float width) {
  if (!ImGui::IsPopupOpen(id)) return false;
  const ImVec2 display = ImGui::GetIO().DisplaySize;
  const float top = ImGui::GetItemRectMax().y + em(0.3F);
  width = std::min(width, display.x);
  ImGui::SetNextWindowPos({std::min(ImGui::GetItemRectMin().x, display.x - width), top});
  ImGui::SetNextWindowSizeConstraints({width, 0}, {width, std::max(display.y - top - em(0.3F), em(3))});
  return ImGui::BeginPopup(id);
}

void text(std::string_view text, ImU32 colour) {
  theme::ask_for_glyphs(text);
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(text.empty() ? "" : text.data(), text.empty() ? nullptr : text.data() + text.size());
  ImGui::PopStyleColor();
  control_list::note_text(text);
}

void wrapped_text(std::string_view text, ImU32 colour) {
  ImGui::PushTextWrapPos();
  widgets::text(text, colour);
  ImGui::PopTextWrapPos();
}

void shortened_text(std::string_view text, float width, ImU32 colour) {
  constexpr const char* kEllipsis = "\xE2\x80\xA6";
  const std::string whole(text);
  if (ImGui::CalcTextSize(whole.c_str()).x <= width) return widgets::text(whole, colour);
  const char* end = nullptr;
  ImGui::GetFont()->CalcTextSizeA(ImGui::GetFontSize(), width - ImGui::CalcTextSize(kEllipsis).x, 0, whole.c_str(),
                                  nullptr, &end);
  widgets::text(std::string(whole.c_str(), end) + kEllipsis, colour);
  tooltip(whole);
}

void title(std::string_view text, ImU32 colour) {
  ImGui::PushFont(theme::title_font());
  wrapped_text(text, colour);
  ImGui::PopFont();
}

void heading(const char* name) {
  if (ImGui::GetCursorPosY() > em(1)) {
    ImGui::Spacing();
    ImGui::Separator();
  }
  text(name);
}

bool section(const char* name, bool open_at_first) {
  ImGui::Spacing();
  ImGui::Separator();
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const ImGuiID id = ImGui::GetID(name);
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  ImGui::PushStyleColor(ImGuiCol_HeaderActive, 0U);
  const bool is_open = storage.GetBool(id, open_at_first) != ImGui::Selectable(name);
  ImGui::PopStyleColor();
  control_list::note(name);
  storage.SetBool(id, is_open);
  draw_icon(is_open ? Icon::Down : Icon::Right, {start.x + width - em(0.5F), start.y + em(0.5F)}, theme::kMuted);
  return is_open;
}

void tooltip(std::string_view text) {
  if (!ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsAnyItemActive() || g_used_item != 0)
    return;
  ImGui::PushStyleVar(ImGuiStyleVar_Alpha, 1);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.6F), em(0.4F)});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, em(0.4F));
  ImGui::PushFont(nullptr);
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(std::min(em(22), ImGui::GetIO().DisplaySize.x - em(2)));
  const size_t first_line = std::min(text.find('\n'), text.size());
  widgets::text(text.substr(0, first_line));
  if (first_line < text.size()) widgets::text(text.substr(first_line + 1), theme::kMuted);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
  ImGui::PopFont();
  ImGui::PopStyleVar(3);
}

void label(const char* caption) {
  ImGui::AlignTextToFramePadding();
  text(caption, theme::kMuted);
  move_to_value_column();
  ImGui::SetNextItemWidth(-FLT_MIN);
}

void fact(const char* caption, std::string_view value) {
  shortened_text(caption, em(kLabelColumn), theme::kMuted);
  move_to_value_column();
  wrapped_text(value);
}

void draw_image(const OverlayImage& image, ImVec2 corner, ImVec2 size) {
  ImGui::GetWindowDrawList()->AddImage(&g_images.emplace_back(image), corner, {corner.x + size.x, corner.y + size.y});
}

}  // namespace durer::widgets
