// The overlay's state that does not depend on the open model.
#pragma once

#include <optional>
#include <vector>

#include "renderer/core/image.h"

namespace durer {

/// The regions of the window, in pixels. A region that is not shown is empty.
struct Layout {
  ivec2 window{1};
  PixelRect toolbar;
  PixelRect side_panel;
  PixelRect timeline;
  /// The region that the others leave free, in which floating cards are placed.
  PixelRect stage;
  /// The region that shows the image. It is the stage, except in a benchmark.
  PixelRect viewport;
};

/// The tools tab exists only if the side panel is too short to show the tools' cards below another tab.
enum class PanelTab { Model, Parts, View, Lights, Export, Tools };
enum class ToolCard { Part, Point, Measure, Section, MeshCheck, Compare };

struct PanelState {
  bool overlay_shown = true;
  bool axes_shown = true;
  bool legend_shown = true;
  bool help_shown = false;
  /// If this is not set, the side panel is open in a window that has room for it.
  std::optional<bool> is_side_panel_open;
  /// True if the image extends under the panels, so that it has the window's size.
  bool fills_window = false;
  Layout layout;
  PanelTab tab = PanelTab::Model;
  PanelTab tab_before_tools = PanelTab::Model;
  /// The cards of the active tools, in the order in which they appeared.
  std::vector<ToolCard> cards;
  bool reveals_last_card = false;
  size_t selected_light = 0;

  /// The window acts on these requests and clears them.
  bool wants_screenshot = false;
  bool wants_windowed = false;
};

}  // namespace durer
