// The cards of the active tools. A new card goes below the others, so that no control moves under the pointer.
#include "app/overlay/layout.h"
#include "app/overlay/number_text.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Formats a point to about a millionth of the scene's size, which is the precision of its stored positions.
std::string coordinates_text(const dvec3& point, double radius) {
  const double unit = std::pow(10.0, std::floor(std::log10(radius)) - 5);
  const auto one = [&](double value) { return number_text(std::round(value / unit) * unit, 14); };
  return one(point.x) + ",  " + one(point.y) + ",  " + one(point.z);
}

void measure_controls(Viewer& viewer) {
  Inspector& inspector = viewer.model().inspector;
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
  widgets::fact("Result", measure_text(viewer, {inspector.measure(), ends}));
}

void mesh_check_controls(Viewer& viewer) {
  const std::optional<MeshDefects>* defects = viewer.model().inspector.defects();
  for (const auto& [kind, label, colour] : kDefectStyles) {
    widgets::text(label, colour);
    ImGui::SameLine(theme::em(12));
    widgets::text(defects == nullptr ? "..."
                  : *defects         ? with_thousands(((**defects).*kind).count)
                                     : "too large to check");
  }
}

void section_controls(Viewer& viewer) {
  Section& section = *viewer.model().state.cutaway.section;
  const dvec3 forward = viewer.model().navigator.camera.forward();
  widgets::label("Plane");
  int index = 0;
  for (const char* name : {"X", "Y", "Z"}) {
    if (widgets::choice_button(name, std::abs(section.normal[index]) == 1, index, 4))
      section = {dmat3(forward[index] > 0 ? -1 : 1)[index], std::nullopt, section.is_capped};
    ++index;
  }
  if (widgets::choice_button("Eye", false, index, 4)) section = {-forward, std::nullopt, section.is_capped};
  widgets::tooltip("Cut at right angles to the current view");

  // Along an axis, the slider shows the file's own coordinate, whichever side is removed.
  const DBox bounds = viewer.scene().bounds();
  const double sign = section.normal.x + section.normal.y + section.normal.z < 0 ? -1 : 1;
  const double middle = sign * glm::dot(section.normal, bounds.centre());
  const double reach = glm::dot(glm::abs(section.normal), bounds.size()) / 2;
  const std::string format =
      "%." + std::to_string(std::clamp(3 - static_cast<int>(std::log10(viewer.radius())), 0, 12)) + "f";
  double place = sign * section.offset_in(bounds);
  if (std::abs(place) < 1e-6 * reach) place = 0;  // Otherwise rounding would show as -0.00.
  if (widgets::slider("Offset", place, middle - reach, middle + reach, format.c_str())) section.offset = sign * place;
  if (widgets::choice_button("Flip", false, 0, 2))
    section = {-section.normal, -section.offset_in(bounds), section.is_capped};
  widgets::tooltip("Remove the other side");
  if (widgets::choice_button("Fill the cut", section.is_capped, 1, 2)) section.is_capped = !section.is_capped;
}

void part_controls(Viewer& viewer) {
  Inspector& inspector = viewer.model().inspector;
  const PartId part = *inspector.selected;
  const bool is_shown = !is_hidden(viewer.scene(), viewer.model().state.cutaway, part);
  if (widgets::choice_button(is_shown ? "Hide###hide" : "Show###hide", false, 0, 3))
    inspector.set_hidden(part, is_shown);
  widgets::tooltip("Delete hides the part, and U shows all parts");
  if (widgets::choice_button("Isolate", false, 1, 3)) inspector.isolate(part);
  widgets::tooltip("Hide all other parts (I)");
  if (widgets::choice_button("Zoom to", false, 2, 3)) viewer.frame_selection();
  widgets::tooltip("Fit this part to the view (F)");
  mass_properties_rows(viewer, inspector.selected_properties());
}

struct CardInfo {
  /// This is null for the card of the selected part, which has the part's name.
  const char* title;
  bool (*is_active)(const Viewer&);
  void (*controls)(Viewer&);
  void (*close)(Viewer&);
};

/// The rows are in the order of ToolCard.
constexpr std::array kCards{
    CardInfo{nullptr, [](const Viewer& v) { return v.model().inspector.selected.has_value(); }, part_controls,
             [](Viewer& v) { v.model().inspector.selected.reset(); }},
    CardInfo{"Measure", [](const Viewer& v) { return v.model().inspector.is_measuring(); }, measure_controls,
             [](Viewer& v) { v.model().inspector.set_measuring(false); }},
    CardInfo{"Section", [](const Viewer& v) { return v.model().state.cutaway.section.has_value(); }, section_controls,
             [](Viewer& v) { v.toggle_section(); }},
    CardInfo{"Mesh check", [](const Viewer& v) { return v.model().inspector.checks_mesh; }, mesh_check_controls,
             [](Viewer& v) { v.model().inspector.checks_mesh = false; }}};

/// Shows a card's title bar, and returns whether its close button was pressed.
bool card_title(const std::string& title, const char* kind) {
  using theme::em;
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float width = ImGui::GetContentRegionAvail().x;
  const float height = std::round(em(1.7F));
  ImGui::GetWindowDrawList()->AddRectFilled(start, {start.x + width, start.y + height},
                                            ImGui::GetColorU32(ImGuiCol_FrameBg), ImGui::GetStyle().FrameRounding);
  ImGui::SetCursorScreenPos({start.x + std::round(em(0.5F)), start.y + std::round((height - em(1)) / 2)});
  widgets::shortened_text(title, width - height - em(0.7F), theme::kAccent);
  ImGui::SetCursorScreenPos({start.x + width - height, start.y});
  return widgets::icon_button(Icon::Close, (std::string("Close ") + kind).c_str(), height);
}

}  // namespace

void update_tool_cards(Viewer& viewer) {
  PanelState& panels = viewer.panels;
  const bool had_cards = !panels.cards.empty();
  for (size_t i = 0; i < kCards.size(); ++i) {
    const auto card = static_cast<ToolCard>(i);
    if (!kCards[i].is_active(viewer)) {
      std::erase(panels.cards, card);
    } else if (std::count(panels.cards.begin(), panels.cards.end(), card) == 0) {
      panels.cards.push_back(card);
      panels.reveals_last_card = true;
      // A click on the model or in the list of parts must not rearrange the window.
      if (card != ToolCard::Part && is_empty(panels.layout.side_panel)) panels.is_side_panel_open = true;
      if (card != ToolCard::Part || panels.tab != PanelTab::Parts) panels.tab = PanelTab::Tools;
    }
  }
  if (had_cards && panels.cards.empty() && panels.tab == PanelTab::Tools) panels.tab = panels.tab_before_tools;
}

void tool_cards(Viewer& viewer) {
  const std::vector<ToolCard> cards = viewer.panels.cards;
  if (cards.empty())
    widgets::wrapped_text("Choose a tool in the toolbar, or click a part of the model.", theme::kMuted);
  for (const ToolCard card : cards) {
    const CardInfo& info = kCards[static_cast<size_t>(card)];
    if (!info.is_active(viewer)) continue;
    ImGui::PushID(static_cast<int>(card));
    if (card_title(info.title != nullptr ? info.title : name_of(viewer.scene(), *viewer.model().inspector.selected),
                   info.title != nullptr ? info.title : "Part")) {
      info.close(viewer);
    } else {
      info.controls(viewer);
    }
    ImGui::PopID();
    ImGui::Spacing();
  }
  if (std::exchange(viewer.panels.reveals_last_card, false) && cards.size() > 1) ImGui::SetScrollHereY(1);
}

std::string measure_text(const Viewer& viewer, const Measurement& measurement) {
  const Measure kind = measurement.kind;
  const std::optional<double> value = measured(kind, measurement.points);
  if (!value) return kind == Measure::Radius ? "in a line" : "no angle";
  if (kind == Measure::Angle) return number_text(*value, 4) + "\xC2\xB0";
  const std::string units = viewer.scene().units();
  return (kind == Measure::Radius ? "R " : "") + number_text(*value, 6) + (units.empty() ? "" : " " + units);
}

}  // namespace durer
