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

/// Shows the model's name, the modes and the collapsible sections.
void side_panel(Viewer& viewer);
/// Returns the width in pixels that the panel covers. It is 0 if the panel is collapsed or as wide as the window.
int width_under_side_panel(const Viewer& viewer);
void camera_section(Viewer& viewer);
void drawing_section(Viewer& viewer);
/// Shows the point settings under their own heading, if the scene has a point cloud.
void points_section(Viewer& viewer);
void lights_section(Viewer& viewer);
/// Shows the options of the current global mode, the material override and the ground.
void rendering_section(Viewer& viewer);
void objects_section(Viewer& viewer);
void parts_section(Viewer& viewer);
void export_section(Viewer& viewer);

/// Shows the Open button, the recent files, and the buttons that step through the folder.
void file_buttons(Viewer& viewer);
/// Shows the built-in file list, which replaces a missing system dialog.
void file_list_card(Viewer& viewer);
/// Shows the row of tools, and the controls of the active ones below it.
void tool_buttons(Viewer& viewer);
/// The selected part has a card of its own, so that choosing moves nothing in the side panel.
void part_card(Viewer& viewer);
/// Formats the inspector's measurement of these points, with its unit.
std::string measure_text(const Viewer& viewer, std::span<const dvec3> points);
/// Shows the size, area and volume. Null means that they are not ready yet.
void mass_properties_rows(const MassProperties* properties);
/// Draws the marks over the image: the skeleton, mesh defects, the selected part's box and the measurement.
void marks(Viewer& viewer);

/// Shows the timeline, if the scene has clips.
void timeline(Viewer& viewer);

/// Shows progress, errors and the hint to drop a file.
void notices(Viewer& viewer);
void status_line(const Viewer& viewer, const FrameStatus& status);
void help_card(Viewer& viewer);

}  // namespace durer
