#include "app/overlay/layout.h"

#include "app/overlay/theme.h"

namespace durer {
namespace {

// These lengths are in lines of text, so that they follow the UI scale.
constexpr float kSidePanelWidth = 20;
/// Narrower bars need a second row.
constexpr float kMinWidthOfOneRowToolbar = 53;
constexpr float kMinWidthOfOneRowTimeline = 42;
/// In a narrower window the side panel starts closed.
constexpr float kMinWidthForOpenPanel = 50;
/// In a narrower window, such as a phone's, the side panel is a sheet below the image.
constexpr float kMinWidthForPanelBeside = 36;
constexpr float kSheetFraction = 0.5F;

/// The image starts at a multiple of this many pixels, so that presenting it can use aligned stores.
constexpr int kImageAlignment = 16;

}  // namespace

void lay_out_window(Viewer& viewer, ivec2 window_size, float scale) {
  PanelState& panels = viewer.panels;
  const float em = theme::font_size(scale);
  const float width = static_cast<float>(window_size.x) / em;
  Layout layout{.window = window_size, .stage = {.end = window_size}};
  PixelRect& stage = layout.stage;
  // A bar takes at most half of what is left, so that the image never vanishes.
  const auto bar_height = [&](bool has_two_rows) {
    return std::min(static_cast<int>(em * (has_two_rows ? 2 * kBarRowHeight - 0.4F : kBarRowHeight)),
                    size_of(stage).y / 2);
  };
  if (panels.overlay_shown) {
    stage.first.y = bar_height(width < kMinWidthOfOneRowToolbar);
    layout.toolbar = {.end = {window_size.x, stage.first.y}};
    if (panels.is_side_panel_open.value_or(width >= kMinWidthForOpenPanel)) {
      layout.side_panel = stage;
      if (width >= kMinWidthForPanelBeside) {
        layout.side_panel.end.x = stage.first.x =
            (static_cast<int>(kSidePanelWidth * em) + kImageAlignment - 1) / kImageAlignment * kImageAlignment;
      } else {
        layout.side_panel.first.y = stage.end.y -=
            static_cast<int>(kSheetFraction * static_cast<float>(size_of(stage).y));
      }
    }
    if (viewer.model().player.has_clips()) {
      layout.timeline = stage;
      layout.timeline.first.y = stage.end.y -=
          bar_height(static_cast<float>(size_of(stage).x) < kMinWidthOfOneRowTimeline * em);
    }
  }
  layout.viewport = panels.fills_window ? PixelRect{.end = window_size} : stage;
  panels.layout = layout;
  viewer.resize(size_of(layout.viewport));
}

}  // namespace durer
