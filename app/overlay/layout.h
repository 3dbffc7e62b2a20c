// Divides the window among the toolbar, the side panel, the timeline and the image. The panels are docked, so that they
// never cover the model and the image's centre is the centre of projection.
#pragma once

#include "app/viewer/viewer.h"

namespace durer {

/// The height of one row of the toolbar or the timeline, in lines of text.
inline constexpr float kBarRowHeight = 2.6F;

/// Sets the viewer's layout and the size of its image. It needs no ImGui frame.
void lay_out_window(Viewer& viewer, ivec2 window_size, float scale);

inline ivec2 size_of(const PixelRect& area) { return area.end - area.first; }
inline bool is_empty(const PixelRect& area) { return area.first.x >= area.end.x || area.first.y >= area.end.y; }

}  // namespace durer
