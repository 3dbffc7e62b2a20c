// Controls for numbers and colours.
#include "app/overlay/widgets.h"

#include <imgui_internal.h>

#include "app/overlay/control_list.h"

namespace durer::widgets {

using theme::em;

bool edit_vector(const char* caption, dvec3& value, double step) {
  // The number of decimals follows the step, whether the model is in micrometres or in map coordinates.
  const int decimals = std::clamp(static_cast<int>(std::ceil(-std::log10(step))), 0, 12);
  const std::string format = "%." + std::to_string(decimals) + "f";
  const double largest = std::max({std::abs(value.x), std::abs(value.y), std::abs(value.z), 1.0});
  const bool fits_beside_label = std::log10(largest) + decimals < 4;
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
  control_list::note(caption);
  tooltip("Drag a number, or double-click it to type");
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
  control_list::note(id);
  if (!changed || !std::isfinite(edited)) return false;
  value = std::clamp(edited, min_value, max_value);
  return true;
}

bool edit_unbounded(const char* caption, double& value, double step, const char* format) {
  label(caption);
  double edited = value;
  ImGui::PushID(caption);
  const bool changed = ImGui::DragScalar("", ImGuiDataType_Double, &edited, static_cast<float>(step), nullptr, nullptr,
                                         format, ImGuiSliderFlags_NoRoundToFormat);
  ImGui::PopID();
  control_list::note(caption);
  tooltip("Drag, or double-click to type");
  if (!changed || !(std::abs(edited) < 1e30)) return false;
  value = edited;
  return true;
}

bool track(const char* id, double& fraction, float width) {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float radius = em(0.42F);
  const float length = std::max(width - 2 * radius, 1.0F);
  ImGui::InvisibleButton(id, {length + 2 * radius, ImGui::GetFrameHeight()});
  control_list::note(id);
  const double before = fraction;
  if (ImGui::IsItemActive())
    fraction = std::clamp<double>((ImGui::GetIO().MousePos.x - start.x - radius) / length, 0, 1);
  const float y = start.y + std::round(ImGui::GetFrameHeight() / 2);
  const float handle = start.x + radius + length * static_cast<float>(std::clamp(fraction, 0.0, 1.0));
  const float half = std::round(em(0.13F));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled({start.x, y - half}, {start.x + length + 2 * radius, y + half},
                     ImGui::GetColorU32(ImGuiCol_FrameBgHovered), half);
  list.AddRectFilled({start.x, y - half}, {handle, y + half}, ImGui::GetColorU32(theme::kAccent), half);
  list.AddCircleFilled({handle, y}, radius, ImGui::GetColorU32(theme::kText));
  return fraction != before;
}

bool slider(const char* caption, double& value, double min_value, double max_value, const char* format,
            bool logarithmic) {
  const auto warped = [&](double number) { return logarithmic ? std::log(number) : number; };
  const double range = warped(max_value) - warped(min_value);
  double fraction = range > 0 ? (warped(value) - warped(min_value)) / range : 0;
  label(caption);
  const bool has_slid = track(caption, fraction, ImGui::GetContentRegionAvail().x - em(4.6F));
  if (has_slid)
    value = std::clamp(logarithmic ? min_value * std::exp(fraction * range) : min_value + fraction * range, min_value,
                       max_value);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.1F), ImGui::GetStyle().FramePadding.y});
  const bool was_typed =
      drag_number((std::string(caption) + " value").c_str(), value, min_value, max_value, format, logarithmic);
  ImGui::PopStyleVar();
  tooltip("Double-click to type");
  return has_slid || was_typed;
}

bool edit_colour(const char* id, vec3& srgb) {
  const bool changed = ImGui::ColorEdit3(id, &srgb.r,
                                         ImGuiColorEditFlags_NoInputs | ImGuiColorEditFlags_NoLabel |
                                             ImGuiColorEditFlags_NoOptions | ImGuiColorEditFlags_NoTooltip);
  control_list::note(id);
  return changed;
}

}  // namespace durer::widgets
