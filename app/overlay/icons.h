// The overlay's icons. They are strokes on a grid of 24 units, and are rasterised into the font atlas at the UI's
// scale.
#pragma once

#include <imgui.h>

namespace durer {

enum class Icon {
  Open,
  Recent,
  Camera,
  Undo,
  Redo,
  Fit,
  Cube,
  Ruler,
  Scissors,
  Shield,
  Compare,
  Walk,
  Panel,
  Help,
  Left,
  Right,
  Down,
  Up,
  Close,
  Tick,
  Play,
  Pause,
  Loop,
  Skeleton,
  Eye,
  EyeClosed,
  Drop
};

/// Builds the atlas, whose fonts must have been added, with icons that are `side` pixels wide.
void build_atlas_with_icons(ImFontAtlas& atlas, int side);

/// Draws an icon into the current window.
void draw_icon(Icon icon, ImVec2 centre, ImU32 colour);

}  // namespace durer
