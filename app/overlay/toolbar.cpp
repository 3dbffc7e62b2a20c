// The toolbar, whose groups are files, history, modes, views, tools and the window.
#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/view_command.h"
#include "engine/modes/table.h"

namespace durer {
namespace {

using theme::em;

/// Places square buttons in a row.
struct IconRow {
  float side;
  /// A phone has no room for the buttons that are used least.
  bool is_compact;

  bool add(Icon icon, const char* name, const char* shortcut, const char* hint = nullptr, bool chosen = false) const {
    ImGui::SameLine(0, 1);
    return widgets::icon_button(icon, name, side, chosen, shortcut, hint);
  }
  void divide() const {
    ImGui::SameLine(0, 0);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float width = std::round(em(is_compact ? 0.3F : 0.8F));
    const float x = at.x + std::round(width / 2);
    ImGui::GetWindowDrawList()->AddRectFilled({x, at.y + side / 5}, {x + 1, at.y + side * 4 / 5},
                                              ImGui::GetColorU32(ImGuiCol_FrameBgHovered));
    ImGui::Dummy({width, side});
  }
};

void capture_menu(Viewer& viewer) {
  if (widgets::menu_item("Save a screenshot", "F12")) viewer.panels.wants_screenshot = true;
  if (widgets::menu_item("Render an image", "Shift+F12")) viewer.render_image();
  if (widgets::menu_item("Copy the view as a command", "Ctrl+C")) copy_view(viewer);
  if (!widgets::menu_item("More export options")) return;
  viewer.panels.tab = PanelTab::Export;
  viewer.panels.is_side_panel_open = true;
}

void file_group(Viewer& viewer, const IconRow& row) {
  if (row.add(Icon::Open, "Open", "Ctrl+O", "You can also drop files on the window.")) viewer.ask_for_files();
  if (row.add(Icon::Recent, "Recent files", nullptr)) ImGui::OpenPopup("recent");
  if (widgets::begin_menu("recent", em(23))) {
    recent_menu(viewer);
    ImGui::EndPopup();
  }
  if (row.add(Icon::Camera, "Screenshot and export", nullptr)) ImGui::OpenPopup("capture");
  if (!widgets::begin_menu("capture", em(19))) return;
  capture_menu(viewer);
  ImGui::EndPopup();
}

void history_group(Viewer& viewer, const IconRow& row) {
  const auto step_button = [&](Icon icon, const std::string& name, const char* shortcut,
                               const std::optional<Change>& change) {
    ImGui::BeginDisabled(!change);
    const bool pressed =
        row.add(icon, name.c_str(), shortcut, change ? (name + " " + change->name + ".").c_str() : nullptr);
    ImGui::EndDisabled();
    return pressed;
  };
  if (step_button(Icon::Undo, "Undo", "Ctrl+Z", viewer.history.undoable())) viewer.undo();
  if (!row.is_compact && step_button(Icon::Redo, "Redo", "Ctrl+Shift+Z", viewer.history.redoable())) viewer.redo();
}

void mode_group(Viewer& viewer, const IconRow& row) {
  const Mode*& mode = viewer.settings.mode;
  for (const Mode* other : all_modes()) {
    if (!other->is_common) continue;
    ImGui::SameLine(0, 1);
    if (widgets::flat_button(other->label, mode == other,
                             {std::round(ImGui::CalcTextSize(other->label).x + em(1)), std::floor(row.side)}))
      mode = other;
    widgets::tooltip(other->hint);
  }
  if (row.add(Icon::Down, "More modes", nullptr, "Better lighting, material channels, a UV checker and a matcap.",
              !mode->is_common))
    ImGui::OpenPopup("modes");
  if (!widgets::begin_menu("modes", em(37))) return;
  int id = 0;
  for (const bool lists_channels : {false, true}) {
    widgets::heading(lists_channels ? "Material channels" : "Lighting");
    for (const Mode* other : all_modes()) {
      if (!other->is_common && other->is_channel == lists_channels &&
          widgets::explained_row(++id, other->label, other->hint, mode == other))
        mode = other;
    }
  }
  ImGui::EndPopup();
}

void view_group(Viewer& viewer, const IconRow& row) {
  if (row.add(Icon::Fit, "Fit to view", "F")) viewer.frame_scene();
  if (row.add(Icon::Cube, "Standard views", nullptr)) ImGui::OpenPopup("views");
  if (!widgets::begin_menu("views", em(12))) return;
  if (widgets::menu_item("Default view")) viewer.view_from(std::nullopt);
  for (const auto& [name, side] : kNamedSides) {
    if (widgets::menu_item(name)) viewer.view_from(side);
  }
  ImGui::Separator();
  Navigator& navigator = viewer.model().navigator;
  if (widgets::menu_item("Orthographic", "O", navigator.camera.orthographic))
    navigator.set_orthographic(!navigator.camera.orthographic);
  if (widgets::menu_item("Grid", "G", viewer.settings.grid)) viewer.settings.grid = !viewer.settings.grid;
  ImGui::EndPopup();
}

void tool_group(Viewer& viewer, const IconRow& row) {
  Inspector& inspector = viewer.model().inspector;
  if (row.add(Icon::Ruler, "Measure", "M", "Measure distances, angles and diameters.", inspector.is_measuring()))
    inspector.set_measuring(!inspector.is_measuring());
  if (row.add(Icon::Scissors, "Section", "X", "Cut the model open.", viewer.model().state.cutaway.section.has_value()))
    viewer.toggle_section();
  if (row.add(Icon::Shield, "Check mesh", nullptr, "Find the defects that would spoil a 3D print.",
              inspector.checks_mesh))
    inspector.checks_mesh = !inspector.checks_mesh;
  if (!row.is_compact && row.add(Icon::Compare, "Compare", nullptr, "Colour the model by its distance to another.",
                                 is_comparing(viewer))) {
    const bool was_comparing = is_comparing(viewer);
    viewer.compare_with(std::nullopt);
    viewer.awaits_reference = !was_comparing;
  }
  const bool is_walking = viewer.model().navigator.eye_height.has_value();
  if (!row.is_compact &&
      row.add(Icon::Walk, "Walk inside", nullptr, "Stand in a room, and walk with W, A, S and D.", is_walking))
    is_walking ? viewer.frame_scene() : viewer.go_inside();
}

void window_group(Viewer& viewer, const IconRow& row) {
  PanelState& panels = viewer.panels;
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - 2 * row.side - 2);
  ImGui::Dummy({0, 0});
  const bool is_open = !is_empty(panels.layout.side_panel);
  if (row.add(Icon::Panel, "Side panel", nullptr, "Tab hides all panels.", is_open))
    panels.is_side_panel_open = !is_open;
  if (row.add(Icon::Help, "Help", "H", nullptr, panels.help_shown)) panels.help_shown = !panels.help_shown;
}

}  // namespace

void toolbar(Viewer& viewer) {
  const PixelRect& area = viewer.panels.layout.toolbar;
  const vec2 size = size_of(area);
  const bool has_two_rows = size.y > em(kBarRowHeight + 0.1F);
  // A compact row has this many buttons' worth of width.
  constexpr float kCompactButtons = 13.5F;
  const float side = std::floor(std::min(em(2.05F), size.x / kCompactButtons));
  const IconRow row{side, size.x < em(36)};
  const float padding = std::max((std::min(em(kBarRowHeight), size.y) - side) / 2, 0.0F);
  widgets::begin_dock("toolbar", area, theme::kBar, {em(0.3F), padding});
  ImGui::Dummy({0, side});
  file_group(viewer, row);
  row.divide();
  history_group(viewer, row);
  row.divide();
  if (!has_two_rows) {
    mode_group(viewer, row);
    row.divide();
  }
  view_group(viewer, row);
  row.divide();
  tool_group(viewer, row);
  window_group(viewer, row);
  if (has_two_rows) {
    ImGui::SetCursorPosY(std::round(size.y - padding - side));
    ImGui::Dummy({0, side});
    mode_group(viewer, row);
  }
  widgets::end_card();
}

}  // namespace durer
