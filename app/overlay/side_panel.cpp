#include <array>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"
#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

constexpr float kPanelWidth = 21.5F;

std::string counted(uint64_t count, const char* noun) {
  return with_thousands(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string summary_of(const ModelStatistics& statistics) {
  std::vector<std::string> parts;
  if (statistics.triangles > 0) parts.push_back(counted(statistics.triangles, "triangle"));
  if (statistics.lines > 0) parts.push_back(counted(statistics.lines, "line"));
  if (statistics.points > 0) parts.push_back(counted(statistics.points, "point"));
  return join(parts, ", ");
}

/// Shows buttons for the three most common modes, and a menu of the others.
void mode_buttons(Viewer& viewer) {
  const Mode*& mode = viewer.settings.mode;
  int index = 0;
  for (const Mode* other : all_modes()) {
    if (!other->is_common) continue;
    if (widgets::choice_button(other->label, mode == other, index++, 4)) mode = other;
    widgets::tooltip(other->hint);
  }
  if (widgets::choice_button("More...", !mode->is_common, index, 4)) ImGui::OpenPopup("modes");
  widgets::tooltip("Other views, and better light that takes longer");
  if (!widgets::begin_menu("modes")) return;
  for (const Mode* other : all_modes()) {
    if (other->is_common) continue;
    if (widgets::explained_row(++index, other->label, other->hint, mode == other)) mode = other;
  }
  ImGui::EndPopup();
}

std::string size_of(const Scene& scene) {
  return widgets::size_text(scene.bounds_without_props().size(), 4) + " " +
         (scene.units().empty() ? "units" : scene.units());
}

void heading(const Viewer& viewer, bool& is_unfolded) {
  const ImVec2 start = ImGui::GetCursorPos();
  const float right = ImGui::GetWindowContentRegionMax().x - ImGui::GetFrameHeight();
  ImGui::SetCursorPosX(right);
  ImGui::PushStyleColor(ImGuiCol_Button, 0U);
  if (ImGui::ArrowButton("fold", is_unfolded ? ImGuiDir_Up : ImGuiDir_Down)) is_unfolded = !is_unfolded;
  ImGui::PopStyleColor();
  ImGui::SetCursorPos(start);
  ImGui::PushFont(theme::title_font());
  ImGui::PushTextWrapPos(right);
  widgets::text(viewer.name());
  ImGui::PopTextWrapPos();
  ImGui::PopFont();
}

void model_choice(Viewer& viewer) {
  constexpr size_t kMaxListed = 200;
  const std::vector<std::filesystem::path>& paths = viewer.scene().choices;
  if (paths.empty()) return;
  std::vector<std::string> names(std::min(paths.size(), kMaxListed));
  for (size_t i = 0; i < names.size(); ++i) names[i] = display_name(paths[i].filename());
  if (const auto chosen = widgets::choose_from("Model", viewer.scene().models.front().asset->name, names))
    viewer.opener.open({.files = {paths[*chosen]}, .choices = paths});
}

void variant_choice(Viewer& viewer) {
  std::vector<std::string> names = variant_names(viewer.scene());
  if (names.empty()) return;
  names.insert(names.begin(), "Default");
  std::string& variant = viewer.model().state.overrides.variant;
  if (const auto chosen = widgets::choose_from("Variant", variant.empty() ? names.front() : variant, names))
    variant = *chosen == 0 ? "" : names[*chosen];
}

void model_section(Viewer& viewer) {
  const ModelStatistics statistics = viewer.scene().statistics();
  mass_properties_rows(viewer.model().inspector.whole_properties());
  if (const std::string units = viewer.scene().units(); !units.empty()) widgets::fact("Units", units);
  widgets::fact("Vertices", with_thousands(statistics.vertices));
  widgets::fact("Materials", with_thousands(statistics.materials));
  widgets::fact("Textures", with_thousands(statistics.textures));
}

void warnings_section(const Viewer& viewer) {
  if (viewer.model().warnings.empty()) return;
  ImGui::PushStyleColor(ImGuiCol_Text, theme::kWarning);
  const bool open =
      widgets::section((counted(viewer.model().warnings.size(), "warning") + "###warnings").c_str(), true);
  ImGui::PopStyleColor();
  if (!open) return;
  for (const std::string& warning : viewer.model().warnings) {
    // The folder is nearly always the model's own, and would crowd out the message.
    const size_t folder_end = warning.find_last_of("/\\", warning.find(": "));
    widgets::wrapped_text(std::string_view(warning).substr(folder_end == std::string::npos ? 0 : folder_end + 1));
  }
}

}  // namespace

int width_under_side_panel(const Viewer& viewer) {
  const bool is_beside_model =
      viewer.panels.overlay_shown && viewer.panels.is_unfolded != false && !widgets::is_narrow();
  return is_beside_model ? static_cast<int>(theme::em(kPanelWidth + 0.8F)) : 0;
}

void side_panel(Viewer& viewer) {
  if (viewer.name().empty()) return;
  // On a phone the panel starts collapsed, because it would cover the model. It leaves room for the axes only while it
  // is collapsed.
  if (!viewer.panels.is_unfolded) viewer.panels.is_unfolded = !widgets::is_narrow();
  bool& is_unfolded = *viewer.panels.is_unfolded;
  const float room = ImGui::GetIO().DisplaySize.x - (is_unfolded ? 0 : theme::em(7.5F));
  // A scroll bar widens the panel, or every button would shift when a section unfolds.
  const float bar = viewer.panels.has_scroll_bar ? ImGui::GetStyle().ScrollbarSize : 0;
  widgets::begin_card("panel", {0, 0}, widgets::is_narrow() ? room : theme::em(kPanelWidth) + bar);
  viewer.panels.has_scroll_bar = ImGui::GetScrollMaxY() > 0;
  viewer.panels.side_panel_end = {ImGui::GetWindowPos().x + ImGui::GetWindowWidth(),
                                  ImGui::GetWindowPos().y + ImGui::GetWindowHeight()};
  heading(viewer, is_unfolded);
  if (!is_unfolded) return widgets::end_card();
  widgets::wrapped_text(summary_of(viewer.scene().statistics()), theme::kMuted);
  widgets::wrapped_text(size_of(*viewer.model().state.assembled()), theme::kMuted);
  ImGui::Spacing();
  file_buttons(viewer);
  mode_buttons(viewer);
  tool_buttons(viewer);
  model_choice(viewer);
  variant_choice(viewer);
  ImGui::Spacing();
  ImGui::Separator();
  points_section(viewer);
  if (widgets::section("Parts")) parts_section(viewer);
  if (widgets::section("Camera")) camera_section(viewer);
  if (widgets::section("Drawing")) drawing_section(viewer);
  if (widgets::section("Lights")) lights_section(viewer);
  if (widgets::section("Rendering")) rendering_section(viewer);
  if (widgets::section("Images")) export_section(viewer);
  if (widgets::section("Model")) {
    model_section(viewer);
    ImGui::Spacing();
    objects_section(viewer);
  }
  warnings_section(viewer);
  widgets::end_card();
}

}  // namespace durer
