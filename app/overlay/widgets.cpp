#include "app/overlay/widgets.h"

#include <imgui_internal.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>

namespace durer::widgets {
namespace {

using theme::em;

constexpr float kLabelColumn = 5.9F;

}  // namespace

void begin_card(const char* id, vec2 anchor, float width, bool takes_input, vec2 shift) {
  const float margin = em(0.8F);
  const vec2 room = glm::max(vec2(ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y) - 2 * margin, 1.0F);
  ImGui::SetNextWindowPos({margin + room.x * anchor.x + shift.x, margin + room.y * anchor.y + shift.y},
                          ImGuiCond_Always, {anchor.x, anchor.y});
  const float fitted = std::min(width, room.x);
  ImGui::SetNextWindowSizeConstraints({fitted, 0}, {width > 0 ? fitted : room.x, room.y});
  ImGui::Begin(id, nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_AlwaysAutoResize |
                   ImGuiWindowFlags_NoSavedSettings | ImGuiWindowFlags_NoFocusOnAppearing |
                   (takes_input ? 0 : ImGuiWindowFlags_NoInputs));
  // Taking the focus too would end a click or a drag that is under way, and close a menu.
  if (ImGui::IsWindowAppearing()) ImGui::BringWindowToDisplayFront(ImGui::GetCurrentWindow());
}

void end_card() { ImGui::End(); }

void text(std::string_view text, ImU32 colour) {
  theme::ask_for_glyphs(text);
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(text.empty() ? "" : text.data(), text.empty() ? nullptr : text.data() + text.size());
  ImGui::PopStyleColor();
}

void wrapped_text(std::string_view text, ImU32 colour) {
  ImGui::PushTextWrapPos();
  widgets::text(text, colour);
  ImGui::PopTextWrapPos();
}

void title(std::string_view text, ImU32 colour) {
  ImGui::PushFont(theme::title_font());
  wrapped_text(text, colour);
  ImGui::PopFont();
}

void tooltip(const char* text) {
  if (ImGui::IsItemHovered() && !ImGui::IsItemActive()) ImGui::SetTooltip("%s", text);
}

void label(const char* caption) {
  ImGui::AlignTextToFramePadding();
  text(caption, theme::kMuted);
  ImGui::SameLine(em(kLabelColumn));
  ImGui::SetNextItemWidth(-FLT_MIN);
}

void fact(const char* caption, std::string_view value) {
  text(caption, theme::kMuted);
  ImGui::SameLine(em(kLabelColumn));
  wrapped_text(value);
}

std::string number_text(double value, int digits) {
  std::array<char, 40> text{};
  const bool is_long = std::abs(value) >= std::pow(10.0, digits) && std::abs(value) < 1e12;
  std::snprintf(text.data(), text.size(), is_long ? "%.*f" : "%.*g", is_long ? 0 : digits, value + 0.0);
  return text.data();
}

std::string size_text(const dvec3& size, int digits) {
  const std::string times = " \xC3\x97 ";
  return number_text(size.x, digits) + times + number_text(size.y, digits) + times + number_text(size.z, digits);
}

bool list_row(int id, std::string_view name, bool chosen, ImU32 colour) {
  const float start = ImGui::GetCursorPosX();
  ImGui::PushID(id);
  const bool clicked = ImGui::Selectable("", chosen);
  ImGui::PopID();
  ImGui::SameLine(start + em(0.3F));
  text(name, chosen ? theme::kAccent : colour);
  return clicked;
}

bool explained_row(int id, std::string_view name, const char* explanation, bool chosen) {
  const float column = em(6.6F);
  const ImVec2 start = ImGui::GetCursorPos();
  const float height =
      ImGui::CalcTextSize(explanation, nullptr, false, ImGui::GetWindowContentRegionMax().x - column).y;
  ImGui::PushID(id);
  const bool clicked = ImGui::Selectable("##row", chosen, 0, {0, height});
  ImGui::PopID();
  ImGui::SetCursorPos(start);
  text(name, chosen ? theme::kAccent : theme::kText);
  ImGui::SameLine(column);
  wrapped_text(explanation, theme::kMuted);
  return clicked;
}

bool begin_menu(const char* id) {
  if (!ImGui::IsPopupOpen(id)) return false;
  ImGui::SetNextWindowPos({ImGui::GetWindowPos().x, ImGui::GetCursorScreenPos().y});
  ImGui::SetNextWindowSize({ImGui::GetWindowWidth(), 0});
  return ImGui::BeginPopup(id);
}

std::optional<size_t> choose_from(const char* caption, std::string_view shown, const std::vector<std::string>& names) {
  label(caption);
  return drop_down(caption, shown, names);
}

std::optional<size_t> drop_down(const char* id, std::string_view shown, const std::vector<std::string>& names) {
  ImGui::PushID(id);
  std::optional<size_t> chosen;
  // ImGui would end the preview at "##".
  const std::string preview(shown.substr(0, shown.find("##")));
  if (ImGui::BeginCombo("##list", preview.c_str())) {
    for (size_t i = 0; i < names.size(); ++i) {
      if (list_row(static_cast<int>(i), names[i], names[i] == shown)) chosen = i;
    }
    ImGui::EndCombo();
  }
  ImGui::PopID();
  return chosen;
}

bool is_narrow() { return ImGui::GetIO().DisplaySize.x < em(40); }

bool section(const char* name, bool open_at_first) {
  ImGui::PushStyleColor(ImGuiCol_Header, 0U);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.3F), em(0.2F)});
  const bool open = ImGui::CollapsingHeader(name, open_at_first ? ImGuiTreeNodeFlags_DefaultOpen : 0);
  ImGui::PopStyleVar();
  ImGui::PopStyleColor();
  return open;
}

bool choice_button(const char* name, bool chosen, int index, int per_row) {
  const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
  const auto left_in_row = static_cast<float>(per_row - index % per_row);
  if (index % per_row != 0) ImGui::SameLine(0, gap);
  const float width = std::floor((ImGui::GetContentRegionAvail().x - gap * (left_in_row - 1)) / left_in_row);
  if (chosen) {
    for (const ImGuiCol use : {ImGuiCol_Button, ImGuiCol_ButtonHovered, ImGuiCol_ButtonActive})
      ImGui::PushStyleColor(use, theme::kAccent);
    ImGui::PushStyleColor(ImGuiCol_Text, theme::kOnAccent);
  }
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
  const bool pressed = ImGui::Button(name, {width, 0});
  ImGui::PopStyleVar();
  ImGui::PopStyleColor(chosen ? 4 : 0);
  return pressed;
}

bool toggle_button(const char* name, bool& on, int index, int per_row) {
  const bool pressed = choice_button(name, on, index, per_row);
  on = on != pressed;
  return pressed;
}

bool edit_vector(const char* caption, dvec3& value, double step) {
  // The number of decimals follows the step, whether the model is in micrometres or in map coordinates.
  const int decimals = std::clamp(static_cast<int>(std::ceil(-std::log10(step))), 0, 12);
  const std::string format = "%." + std::to_string(decimals) + "f";
  const double largest = std::max({std::abs(value.x), std::abs(value.y), std::abs(value.z), 1.0});
  const bool fits_beside_label = std::log10(largest) + decimals < 5;
  if (fits_beside_label) {
    label(caption);
  } else {
    text(caption, theme::kMuted);
    ImGui::SetNextItemWidth(-FLT_MIN);
  }
  dvec3 edited = value;
  ImGui::PushID(caption);
  const bool changed = ImGui::DragScalarN("", ImGuiDataType_Double, &edited.x, 3, static_cast<float>(step), nullptr,
                                          nullptr, format.c_str(), ImGuiSliderFlags_NoRoundToFormat);
  ImGui::PopID();
  if (!changed || !glm::all(glm::lessThan(glm::abs(edited), dvec3(step * 1e15)))) return false;
  value = edited;
  return true;
}

bool edit_number(const char* caption, double& value, double min_value, double max_value, const char* format,
                 bool logarithmic) {
  label(caption);
  return drag_number(caption, value, min_value, max_value, format, logarithmic);
}

bool drag_number(const char* id, double& value, double min_value, double max_value, const char* format,
                 bool logarithmic) {
  double edited = value;
  ImGui::PushID(id);
  const auto step = static_cast<float>(logarithmic ? value / 100 : (max_value - min_value) / 400);
  const bool changed = ImGui::DragScalar("", ImGuiDataType_Double, &edited, step, &min_value, &max_value, format,
                                         ImGuiSliderFlags_NoRoundToFormat);
  ImGui::PopID();
  if (!changed || !std::isfinite(edited)) return false;
  value = std::clamp(edited, min_value, max_value);
  return true;
}

}  // namespace durer::widgets
