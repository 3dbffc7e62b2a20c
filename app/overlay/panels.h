// The parts of the overlay.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

struct FrameStatus {
  double quick_ms = 0;
  double quick_scale = 1;
  float refined = 0;
};

/// The model's name, the modes, and the folded sections.
void side_panel(Viewer& viewer);
void camera_section(Viewer& viewer);
void drawing_section(Viewer& viewer);
void lights_section(Viewer& viewer);
/// The options of the global mode in use, the material and the ground.
void rendering_section(Viewer& viewer);
void objects_section(Viewer& viewer);

/// Progress, errors and the hint to drop a file.
void notices(Viewer& viewer);
void status_line(const Viewer& viewer, const FrameStatus& status);
void help_card(Viewer& viewer);

}  // namespace durer
