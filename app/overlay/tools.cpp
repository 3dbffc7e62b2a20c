#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Formats a point to about a millionth of the scene's size, which is the precision of its stored positions.
std::string coordinates_text(const dvec3& point, double radius) {
  const double unit = std::pow(10.0, std::floor(std::log10(radius)) - 5);
  const auto one = [&](double value) { return widgets::number_text(std::round(value / unit) * unit, 14); };
  return one(point.x) + ",  " + one(point.y) + ",  " + one(point.z);
}

void measure_controls(Viewer& viewer) {
  Inspector& inspector = viewer.model().inspector;
  ImGui::Separator();
  int index = 0;
  for (const auto& [name, kind] :
       {std::pair{"Distance", Measure::Distance}, {"Angle", Measure::Angle}, {"Radius", Measure::Radius}}) {
    if (widgets::choice_button(name, inspector.measure() == kind, index++, 3)) inspector.set_measure(kind);
  }
  const std::vector<dvec3>& ends = inspector.measured_ends();
  if (ends.size() < points_of(inspector.measure())) {
    const bool is_corner = inspector.measure() == Measure::Angle && ends.size() == 1;
    return widgets::wrapped_text(ends.empty() ? "Click a point. It snaps to a vertex nearby."
                                 : is_corner  ? "Click the corner."
                                              : "Click the next point.",
                                 theme::kMuted);
  }
  if (inspector.measure() == Measure::Distance) {
    widgets::fact("From", coordinates_text(ends[0], viewer.radius()));
    widgets::fact("To", coordinates_text(ends[1], viewer.radius()));
    widgets::fact("Along axes", coordinates_text(ends[1] - ends[0], viewer.radius()));
  }
  widgets::fact("Result", measure_text(viewer, ends));
}

void defect_counts(const std::optional<MeshDefects>* defects) {
  ImGui::Separator();
  for (const auto& [kind, label, colour] : kDefectStyles) {
    widgets::text(label, colour);
    ImGui::SameLine(theme::em(11));
    widgets::text(defects == nullptr ? "..."
                  : *defects         ? with_thousands(((**defects).*kind).count)
                                     : "too large to check");
  }
}

void section_controls(const Viewer& viewer, Section& section) {
  ImGui::Separator();
  int index = 0;
  for (const char* name : {"X", "Y", "Z"}) {
    const dvec3 axis = dmat3(viewer.model().navigator.camera.forward()[index] > 0 ? -1 : 1)[index];
    if (widgets::choice_button(name, std::abs(section.normal[index]) == 1, index, 6))
      section = {axis, std::nullopt, section.is_capped};
    ++index;
  }
  if (widgets::choice_button("View", false, index++, 6))
    section = {-viewer.model().navigator.camera.forward(), std::nullopt, section.is_capped};
  widgets::tooltip("Square to the camera as it is now");
  const DBox bounds = viewer.scene().bounds();
  if (widgets::choice_button("Flip", false, index++, 6))
    section = {-section.normal, -section.offset_in(bounds), section.is_capped};
  widgets::toggle_button("Cap", section.is_capped, index, 6);

  // Along an axis, the slider shows the file's own coordinate, whichever side is removed.
  const double sign = section.normal.x + section.normal.y + section.normal.z < 0 ? -1 : 1;
  const double middle = sign * glm::dot(section.normal, bounds.centre());
  const double reach = glm::dot(glm::abs(section.normal), bounds.size()) / 2;
  const std::array range{middle - reach, middle + reach};
  double place = sign * section.offset_in(bounds);
  // The number stands beside the slider, where the handle cannot cover it.
  const std::string format =
      "%." + std::to_string(std::clamp(3 - static_cast<int>(std::log10(viewer.radius())), 0, 12)) + "f";
  ImGui::SetNextItemWidth(-theme::em(6.5F));
  bool has_moved = ImGui::SliderScalar("##place", ImGuiDataType_Double, &place, &range[0], &range[1], "",
                                       ImGuiSliderFlags_NoRoundToFormat | ImGuiSliderFlags_NoInput);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  has_moved |= widgets::drag_number("number", place, range[0], range[1], format.c_str());
  if (has_moved) section.offset = sign * place;
  widgets::tooltip("Drag, or double-click to type");
}

void selected_part_controls(Viewer& viewer) {
  Inspector& inspector = viewer.model().inspector;
  const PartId part = *inspector.selected;
  widgets::wrapped_text(name_of(viewer.scene(), part), theme::kAccent);
  mass_properties_rows(inspector.selected_properties());
  const bool is_shown = !is_hidden(viewer.scene(), viewer.model().state.cutaway, part);
  if (widgets::choice_button(is_shown ? "Hide###hide" : "Show###hide", false, 0, 3))
    inspector.set_hidden(part, is_shown);
  if (widgets::choice_button("Isolate", false, 1, 3)) inspector.isolate(part);
  if (widgets::choice_button("Frame", false, 2, 3)) viewer.frame_selection();
}

}  // namespace

void mass_properties_rows(const MassProperties* properties) {
  const auto text = [](double value) { return widgets::number_text(value, 5); };
  widgets::fact("Size", properties == nullptr ? "" : widgets::size_text(properties->bounds.size(), 4));
  widgets::fact("Area", properties == nullptr ? "" : text(properties->area));
  widgets::fact("Volume", properties == nullptr   ? ""
                          : properties->volume    ? text(*properties->volume)
                          : properties->is_closed ? "unknown: some faces are flipped"
                                                  : "none: it is not closed");
}

void tool_buttons(Viewer& viewer) {
  Inspector& inspector = viewer.model().inspector;
  if (widgets::choice_button("Measure", inspector.is_measuring(), 0, 4))
    inspector.set_measuring(!inspector.is_measuring());
  widgets::tooltip("Between two points (M)");
  if (widgets::choice_button("Section", viewer.model().state.cutaway.section.has_value(), 1, 4))
    viewer.toggle_section();
  widgets::tooltip("Cut the model open (X)");
  widgets::toggle_button("Grid", viewer.settings.grid, 2, 4);
  widgets::tooltip("With its scale in the status line (G)");
  if (widgets::choice_button("Screenshot", false, 3, 4)) viewer.panels.wants_screenshot = true;
  widgets::tooltip("Save a screenshot (F12)");
  const bool is_walking = viewer.model().navigator.eye_height.has_value();
  if (widgets::choice_button("Go inside", is_walking, 0, 3)) is_walking ? viewer.frame_scene() : viewer.go_inside();
  widgets::tooltip("Stand on a floor, and walk with W A S D");
  if (widgets::choice_button("See it all", false, 1, 3)) viewer.frame_scene();
  widgets::tooltip("Frame the model (F)");
  widgets::toggle_button("Check mesh", inspector.checks_mesh, 2, 3);
  widgets::tooltip("Marks what would spoil a print");
  if (inspector.checks_mesh) defect_counts(inspector.defects());
  if (inspector.is_measuring()) measure_controls(viewer);
  if (viewer.model().state.cutaway.section) section_controls(viewer, *viewer.model().state.cutaway.section);
}

void part_card(Viewer& viewer) {
  if (!viewer.model().inspector.selected && !viewer.model().state.cutaway.hidden) return;
  // The card is under the axes, or at the bottom on a phone.
  const bool is_narrow = widgets::is_narrow();
  widgets::begin_card("part", {1, is_narrow ? 0.9F : 0}, theme::em(19.5F), true, {0, is_narrow ? 0 : theme::em(6.5F)});
  if (viewer.model().inspector.selected) selected_part_controls(viewer);
  if (viewer.model().state.cutaway.hidden && ImGui::Button("Show all parts", {-FLT_MIN, 0}))
    viewer.model().state.cutaway.hidden.reset();
  widgets::end_card();
}

std::string measure_text(const Viewer& viewer, std::span<const dvec3> points) {
  const Measure kind = viewer.model().inspector.measure();
  const std::optional<double> value = measured(kind, points);
  if (!value) return kind == Measure::Radius ? "in a line" : "no angle";
  if (kind == Measure::Angle) return widgets::number_text(*value, 4) + "\xC2\xB0";
  const std::string units = viewer.scene().units();
  return (kind == Measure::Radius ? "R " : "") + widgets::number_text(*value, 6) + (units.empty() ? "" : " " + units);
}

}  // namespace durer
