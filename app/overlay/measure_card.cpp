// The cards of the Measure tool and of a picked point.
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/number_text.h"

namespace durer {
namespace {

/// Rounds a coordinate to about a millionth of the scene's size, which is the precision of its stored positions.
std::string coordinate_text(double value, double radius) {
  const double unit = std::pow(10.0, std::floor(std::log10(radius)) - 5);
  return number_text(std::round(value / unit) * unit, 14);
}

/// The rows are in the order of Measure.
constexpr std::array kMeasureNames{"Distance", "Angle", "Radius", "Diameter", "Faces", "Edge"};
constexpr std::array kMeasureHints{"The distance between two points",
                                   "The angle between three points",
                                   "The radius of the arc through three points",
                                   "The diameter of a hole or a shaft, with one click",
                                   "The distance between two parallel faces",
                                   "The length of an edge, with one click"};

void measurement_list(Viewer& viewer) {
  std::vector<Measurement>& all = viewer.model().inspector.ruler.measurements;
  std::optional<size_t> deleted;
  // The newest comes first, so that it is in view.
  for (size_t i = all.size(); i-- > 0;) {
    const Measurement& measurement = all[i];
    ImGui::PushID(static_cast<int>(i));
    widgets::fact(kMeasureNames[static_cast<size_t>(measurement.kind)],
                  measurement.text(viewer.scene(), viewer.units()));
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - theme::em(1.1F));
    if (widgets::icon_button(Icon::Close, "Delete this measurement", theme::em(1.1F))) deleted = i;
    ImGui::PopID();
    if (measurement.kind != Measure::Distance || i + 1 != all.size()) continue;
    const dvec3 offset = glm::abs(measurement.points[1].assembled_in(viewer.scene()) -
                                  measurement.points[0].assembled_in(viewer.scene()));
    const double noise = 1e-6 * viewer.radius();
    widgets::fact("  X, Y and Z", viewer.units().size(offset * dvec3(glm::greaterThan(offset, dvec3(noise)))));
  }
  if (deleted) all.erase(all.begin() + static_cast<std::ptrdiff_t>(*deleted));
  if (all.size() > 1 && widgets::button("Delete all", -FLT_MIN)) all.clear();
}

}  // namespace

void measure_controls(Viewer& viewer) {
  MeasureTool& ruler = viewer.model().inspector.ruler;
  for (size_t i = 0; i < kMeasureNames.size(); ++i) {
    const auto kind = static_cast<Measure>(i);
    if (widgets::choice_button(kMeasureNames[i], ruler.kind() == kind, static_cast<int>(i), 3)) ruler.set_kind(kind);
    widgets::tooltip(kMeasureHints[i]);
  }
  // The prompt always has two lines of room, so that the list stays in place.
  const float end = ImGui::GetCursorPosY() + theme::em(2) + ImGui::GetStyle().ItemSpacing.y;
  widgets::wrapped_text(ruler.prompt(), ruler.has_problem() ? theme::kWarning : theme::kMuted);
  ImGui::SetCursorPosY(std::max(end, ImGui::GetCursorPosY()));
  measurement_list(viewer);
}

void point_controls(Viewer& viewer) {
  const PointFacts& point = *viewer.model().inspector.point;
  const dvec3 position = point.place.assembled_in(viewer.scene());
  std::string copied;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string text = coordinate_text(position[axis], viewer.radius());
    widgets::fact(std::array{"X", "Y", "Z"}[static_cast<size_t>(axis)], text + " " + viewer.scene().units());
    copied += (axis > 0 ? ", " : "") + text;
  }
  for (const auto& [name, value] : point.attributes) widgets::fact(name.c_str(), value);
  if (widgets::button("Copy the coordinates", -FLT_MIN)) viewer.notices.copied = copied;
}

}  // namespace durer
