// The cards of the active tools. A new card goes below the others, so that no control moves under the pointer.
#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/number_text.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

void mesh_verdict(const Viewer& viewer, const std::optional<MeshDefects>* defects) {
  constexpr ImU32 kSound = IM_COL32(130, 214, 140, 255);
  if (defects == nullptr) return widgets::text("Checking the mesh", theme::kMuted);
  if (!*defects) return widgets::text("The mesh is too large to check.", theme::kWarning);
  if (viewer.scene().statistics().triangles == 0)
    return widgets::text("There is no surface to print.", theme::kWarning);
  const MeshDefects& found = **defects;
  if (found.open.count > 0) return widgets::text("It has holes, so repair it before printing.", theme::kError);
  if (found.flipped.count > 0) return widgets::text("It is closed, but some faces are flipped.", theme::kWarning);
  if (found.non_manifold.count > 0) return widgets::text("It is closed, but not manifold.", theme::kWarning);
  widgets::text("It is watertight and ready to print.", kSound);
}

void mesh_check_controls(Viewer& viewer) {
  const std::optional<MeshDefects>* defects = viewer.model().inspector.defects();
  mesh_verdict(viewer, defects);
  for (const auto& [kind, label, colour] : kDefectStyles) {
    widgets::text(label, colour);
    ImGui::SameLine(theme::em(12));
    widgets::text(defects != nullptr && *defects ? with_thousands(((**defects).*kind).count) : "");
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
  if (part.kind == PartId::Kind::Material) return material_rows(viewer, part);
  mass_properties_rows(viewer, inspector.selected_properties());
  if (!inspector.clicked_material || inspector.clicked_material->second != part) return;
  widgets::heading("Material");
  widgets::fact("Name", name_of(viewer.scene(), inspector.clicked_material->first));
  material_rows(viewer, inspector.clicked_material->first);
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
    CardInfo{"Point", [](const Viewer& v) { return v.model().inspector.point.has_value(); }, point_controls,
             [](Viewer& v) { v.model().inspector.point.reset(); }},
    CardInfo{"Measure", [](const Viewer& v) { return v.model().inspector.is_measuring(); }, measure_controls,
             [](Viewer& v) { v.model().inspector.set_measuring(false); }},
    CardInfo{"Section", [](const Viewer& v) { return v.model().state.cutaway.section.has_value(); }, section_controls,
             [](Viewer& v) { v.toggle_section(); }},
    CardInfo{"Mesh check", [](const Viewer& v) { return v.model().inspector.checks_mesh; }, mesh_check_controls,
             [](Viewer& v) { v.model().inspector.checks_mesh = false; }},
    CardInfo{"Compare", is_comparing, compare_controls, [](Viewer& v) { v.compare_with(std::nullopt); }}};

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

}  // namespace durer
