// The parts of the overlay.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

struct FaultStyle {
  Faults::Kind Faults::*kind;
  const char* label;
  Rgba colour;
};
inline constexpr std::array kFaultStyles{
    FaultStyle{&Faults::open, "Open edges", pack_rgba(255, 90, 90)},
    FaultStyle{&Faults::non_manifold, "Non-manifold edges", pack_rgba(235, 110, 255)},
    FaultStyle{&Faults::flipped, "Flipped faces", pack_rgba(70, 200, 255)}};

struct FrameStatus {
  double quick_ms = 0;
  double quick_scale = 1;
  float refined = 0;
};

/// The model's name, the modes, and the folded sections.
void side_panel(Viewer& viewer);
/// In pixels from the left. A panel that is folded, or as wide as the window, counts for none.
int width_under_side_panel(const Viewer& viewer);
void camera_section(Viewer& viewer);
void drawing_section(Viewer& viewer);
/// With its own heading, where there is a cloud.
void points_section(Viewer& viewer);
void lights_section(Viewer& viewer);
/// The options of the global mode in use, the material and the ground.
void rendering_section(Viewer& viewer);
void objects_section(Viewer& viewer);
void parts_section(Viewer& viewer);
void pictures_section(Viewer& viewer);

/// Open, the recent files, and the steps through the folder.
void file_buttons(Viewer& viewer);
/// The built-in stand-in for the system's dialog.
void file_list_card(Viewer& viewer);
/// The row of tools, and under it the controls of those in use.
void tool_buttons(Viewer& viewer);
/// The chosen part has a card of its own, so that choosing moves nothing in the side panel.
void part_card(Viewer& viewer);
/// What the inspector's measure gives for all of its points, with the unit.
std::string measure_text(const Viewer& viewer, std::span<const dvec3> points);
/// Size, area and volume. Null is a survey that is not ready.
void survey_facts(const Survey* survey);
/// Drawn over the picture: the skeleton, the mesh's faults, the chosen part's box, and what is being measured.
void marks(Viewer& viewer);

/// Only where there are clips.
void timeline(Viewer& viewer);

/// Progress, errors and the hint to drop a file.
void notices(Viewer& viewer);
void status_line(const Viewer& viewer, const FrameStatus& status);
void help_card(Viewer& viewer);

}  // namespace durer
