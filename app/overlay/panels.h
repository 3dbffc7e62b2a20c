// The parts of the overlay.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

struct DefectStyle {
  MeshDefects::Kind MeshDefects::*kind;
  const char* label;
  Rgba colour;
};
inline constexpr std::array kDefectStyles{
    DefectStyle{&MeshDefects::open, "Open edges", pack_rgba(255, 90, 90)},
    DefectStyle{&MeshDefects::non_manifold, "Non-manifold edges", pack_rgba(235, 110, 255)},
    DefectStyle{&MeshDefects::flipped, "Flipped faces", pack_rgba(70, 200, 255)}};

struct FrameStatus {
  double moving_ms = 0;
  double moving_scale = 1;
  float refined = 0;
};

void toolbar(Viewer& viewer);
/// Shows the model's name, the tabs and the cards of the active tools.
void side_panel(Viewer& viewer, const FrameStatus& status);
/// Shows the timeline, if the scene has clips.
void timeline(Viewer& viewer);

void model_tab(Viewer& viewer);
void parts_tab(Viewer& viewer);
void view_tab(Viewer& viewer, const FrameStatus& status);
void lights_tab(Viewer& viewer);
void export_tab(Viewer& viewer);
/// Replaces the Model tab while no file is open, with the recent files and the formats.
void start_tab(Viewer& viewer);
/// Shows the image that covers the model, if there is one, with a button that removes it.
void dropped_image_row(Viewer& viewer);
/// Shows the point settings under their own heading, if the scene has a point cloud.
void points_section(Viewer& viewer);

/// Brings PanelState::cards up to date with the active tools, and reveals a card that has just appeared.
void update_tool_cards(Viewer& viewer);
void tool_cards(Viewer& viewer);

struct NamedSide {
  const char* name;
  Side side;
};
inline constexpr std::array kNamedSides{NamedSide{"Front", Side::Front}, NamedSide{"Left", Side::Left},
                                        NamedSide{"Top", Side::Top},     NamedSide{"Back", Side::Back},
                                        NamedSide{"Right", Side::Right}, NamedSide{"Bottom", Side::Bottom}};

/// Shows the contents of the menu of recent files and samples.
void recent_menu(Viewer& viewer);
/// Shows the built-in file list, which replaces a missing system dialog.
void file_list_card(Viewer& viewer);

// These are the contents of the tools' cards.
void measure_controls(Viewer& viewer);
void point_controls(Viewer& viewer);
void compare_controls(Viewer& viewer);
inline bool is_comparing(const Viewer& viewer) {
  return viewer.awaits_reference || viewer.opener.amendments().reference;
}
/// Shows a material's factors and textures.
void material_rows(Viewer& viewer, const PartId& part);
/// Shows the chosen texture over the image.
void texture_card(Viewer& viewer);
/// Shows the choice of the scalar to colour by, if the scene has any.
void colouring_controls(Viewer& viewer);
/// Shows the range of the scalar that the scene is coloured by, if there is one.
void range_controls(Viewer& viewer);
/// Shows the choice of the model's units, if its file states none, and of the units to show.
void unit_controls(Viewer& viewer);

/// Returns the viewer's annotations, with the unfinished measurement and the picked point.
Annotations shown_annotations(const Viewer& viewer);
/// Shows the size, area and volume. Null means that they are not ready yet.
void mass_properties_rows(const Viewer& viewer, const MassProperties* properties);
/// Draws the marks over the image: the skeleton, mesh defects and the selected part's box.
void marks(Viewer& viewer);
/// Shows progress, errors and the invitation to drop a file.
void notices(Viewer& viewer);
/// Shows background work and the grid's scale in a corner, if there is anything to say.
void status_line(const Viewer& viewer, const FrameStatus& status);
void help_card(Viewer& viewer);

}  // namespace durer
