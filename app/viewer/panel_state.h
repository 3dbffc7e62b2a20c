// The overlay's state that does not depend on the open model.
#pragma once

#include <optional>

#include "renderer/core/math.h"

namespace durer {

struct PanelState {
  bool overlay_shown = true;
  bool axes_shown = true;
  bool help_shown = false;
  /// This is set in the first frame, from the window's width.
  std::optional<bool> is_unfolded;
  /// The side panel's last layout: whether it had a scroll bar, and its lower right corner.
  bool has_scroll_bar = false;
  vec2 side_panel_end{0};
  size_t selected_light = 0;

  /// The window acts on these requests and clears them.
  bool wants_screenshot = false;
  bool wants_windowed = false;
};

}  // namespace durer
