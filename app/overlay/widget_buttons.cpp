// Buttons, lists and menus.
#include "app/overlay/widgets.h"

#include <imgui_internal.h>

#include "app/overlay/control_list.h"

namespace durer::widgets {

using theme::em;

namespace {

/// Shows a button in the given colours. A `background` of 0 keeps the theme's.
bool coloured_button(const char* name, ImVec2 size, ImU32 background, ImU32 foreground) {
  const std::array uses{ImGuiCol_Button, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive};
  for (const ImGuiCol use : uses)
    ImGui::PushStyleColor(use,
                          background != 0 ? ImGui::ColorConvertU32ToFloat4(background) : ImGui::GetStyleColorVec4(use));
  ImGui::PushStyleColor(ImGuiCol_Text, foreground);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {size.x == 0 ? em(0.7F) : 0, ImGui::GetStyle().FramePadding.y});
  const bool pressed = ImGui::Button(name, size);
  ImGui::PopStyleVar();
  ImGui::PopStyleColor(uses.size() + 1);
  const std::string_view shown(name, static_cast<size_t>(ImGui::FindRenderedTextEnd(name) - name));
  if (!shown.empty()) control_list::note(shown);
  return pressed;
}

ImVec2 centre_of_last_item() { return ImRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax()).GetCenter(); }

}  // namespace

bool button(const char* name, float width) { return coloured_button(name, {width, 0}, 0, theme::kText); }

bool primary_button(const char* name, float width) {
  return coloured_button(name, {width, 0}, theme::kAccent, theme::kOnAccent);
}

bool flat_button(const char* name, bool chosen, ImVec2 size) {
  ImGui::PushStyleColor(ImGuiCol_Button, 0U);
  const bool pressed = coloured_button(name, size, chosen ? theme::kChosen : 0, chosen ? theme::kAccent : theme::kText);
  ImGui::PopStyleColor();
  return pressed;
}

bool icon_button(Icon icon, const char* name, float side, bool chosen, const char* shortcut, const char* hint) {
  ImGui::PushID(name);
  const bool pressed = flat_button("##icon", chosen, {std::floor(side), std::floor(side)});
  ImGui::PopID();
  draw_icon(icon, centre_of_last_item(), chosen ? theme::kAccent : theme::kText);
  control_list::note(name);
  tooltip(name + (shortcut != nullptr ? std::string(" (") + shortcut + ")" : "") +
          (hint != nullptr ? std::string("\n") + hint : ""));
  return pressed;
}

bool choice_button(const char* name, bool chosen, int index, int per_row) {
  const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
  const auto left_in_row = static_cast<float>(per_row - index % per_row);
  if (index % per_row != 0) ImGui::SameLine(0, gap);
  const float width = std::floor((ImGui::GetContentRegionAvail().x - gap * (left_in_row - 1)) / left_in_row);
  return coloured_button(name, {width, 0}, chosen ? theme::kChosen : 0, chosen ? theme::kAccent : theme::kText);
}

bool checkbox(const char* name, bool& on, const char* hint) {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float height = std::round(em(1.3F));
  const float side = std::round(em(1.05F));
  const bool pressed = ImGui::InvisibleButton(name, {side + em(0.6F) + ImGui::CalcTextSize(name).x, height});
  on = on != pressed;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 corner{start.x, start.y + std::floor((height - side) / 2)};
  const ImU32 fill = on ? ImGui::GetColorU32(theme::kAccent)
                        : ImGui::GetColorU32(ImGui::IsItemHovered() ? ImGuiCol_FrameBgActive : ImGuiCol_FrameBgHovered);
  list.AddRectFilled(corner, {corner.x + side, corner.y + side}, fill, em(0.25F));
  if (on) draw_icon(Icon::Tick, {corner.x + side / 2, corner.y + side / 2}, theme::kOnAccent);
  list.AddText({std::round(start.x + side + em(0.55F)), std::round(start.y + (height - em(1)) / 2)},
               ImGui::GetColorU32(theme::kText), name);
  control_list::note(name);
  if (hint != nullptr) tooltip(hint);
  return pressed;
}

bool list_row(int id, std::string_view name, bool chosen, ImU32 colour) {
  const float start = ImGui::GetCursorPosX();
  ImGui::PushID(id);
  const bool clicked = ImGui::Selectable("", chosen);
  ImGui::PopID();
  control_list::note(name);
  ImGui::SameLine(start + em(0.3F));
  text(name, chosen ? theme::kAccent : colour);
  return clicked;
}

bool image_row(const OverlayImage& image, ImVec2 size, const std::string& name, std::string_view detail) {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float text_width = ImGui::GetContentRegionAvail().x - size.x - em(0.7F);
  ImGui::PushID(static_cast<int>(ImGui::GetCursorPosY()));
  const bool clicked = ImGui::Selectable("##row", false, 0, {0, size.y});
  ImGui::PopID();
  control_list::note(name);
  const ImVec2 next = ImGui::GetCursorScreenPos();
  if (image.pixels) {
    draw_image(image, start, size);
  } else {
    ImGui::GetWindowDrawList()->AddRectFilled(start, {start.x + size.x, start.y + size.y},
                                              ImGui::GetColorU32(ImGuiCol_FrameBg));
    draw_icon(Icon::Cube, {start.x + size.x / 2, start.y + size.y / 2}, theme::kMuted);
  }
  const float left = start.x + size.x + std::round(em(0.6F));
  ImGui::SetCursorScreenPos({left, start.y + std::round(em(0.45F))});
  shortened_text(name, text_width);
  ImGui::SetCursorScreenPos({left, start.y + std::round(em(1.7F))});
  shortened_text(detail, text_width, theme::kMuted);
  ImGui::SetCursorScreenPos({next.x, next.y - ImGui::GetStyle().ItemSpacing.y});
  ImGui::Dummy({0, 0});
  return clicked;
}

bool menu_item(const char* name, const char* shortcut, bool chosen) {
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.8F), std::round(em(0.7F))});
  ImGui::PushID(name);
  const bool clicked = list_row(0, name, chosen);
  ImGui::PopID();
  if (shortcut != nullptr) {
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - ImGui::CalcTextSize(shortcut).x);
    text(shortcut, theme::kMuted);
  }
  ImGui::PopStyleVar();
  return clicked;
}

bool explained_row(int id, std::string_view name, const char* explanation, bool chosen) {
  const float column = em(8.5F);
  const ImVec2 start = ImGui::GetCursorPos();
  const float height =
      ImGui::CalcTextSize(explanation, nullptr, false, ImGui::GetWindowContentRegionMax().x - column).y;
  ImGui::PushID(id);
  const bool clicked = ImGui::Selectable("##row", chosen, 0, {0, height});
  ImGui::PopID();
  control_list::note(name);
  ImGui::SetCursorPos(start);
  text(name, chosen ? theme::kAccent : theme::kText);
  ImGui::SameLine(column);
  wrapped_text(explanation, theme::kMuted);
  return clicked;
}

std::optional<size_t> drop_down(const char* id, std::string_view shown, const std::vector<std::string>& names) {
  ImGui::PushID(id);
  std::optional<size_t> chosen;
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const ImVec2 size{ImGui::CalcItemWidth(), ImGui::GetFrameHeight()};
  const ImVec2 padding = ImGui::GetStyle().FramePadding;
  ImGui::SetNextWindowSizeConstraints({size.x, 0}, {ImGui::GetIO().DisplaySize.x, em(24)});
  if (ImGui::BeginCombo("##list", nullptr, ImGuiComboFlags_NoArrowButton)) {
    for (size_t i = 0; i < names.size(); ++i) {
      if (list_row(static_cast<int>(i), names[i], names[i] == shown)) chosen = i;
    }
    ImGui::EndCombo();
  } else {
    control_list::note(id);
  }
  // The preview is drawn here, because ImGui would end it at "##".
  theme::ask_for_glyphs(shown);
  const ImVec4 clip{start.x, start.y, start.x + size.x - em(1.5F), start.y + size.y};
  const std::string preview(shown);
  ImGui::GetWindowDrawList()->AddText(nullptr, 0, {start.x + padding.x, start.y + padding.y},
                                      ImGui::GetColorU32(theme::kText), preview.c_str(), nullptr, 0, &clip);
  draw_icon(Icon::Down, {start.x + size.x - em(0.85F), start.y + size.y / 2}, theme::kMuted);
  ImGui::PopID();
  return chosen;
}

std::optional<size_t> choose_from(const char* caption, std::string_view shown, const std::vector<std::string>& names) {
  label(caption);
  return drop_down(caption, shown, names);
}

}  // namespace durer::widgets
