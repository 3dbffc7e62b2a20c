// Draws ImGui's triangle lists into our own framebuffer.
#pragma once

#include <imgui.h>
#include <vector>

#include "renderer/core/image.h"
#include "renderer/post/resample.h"

namespace durer {

/// `font` is the atlas's coverage, the only texture that the overlay uses.
void paint_draw_data(const ImDrawData& data, View<const uint8_t> font, View<Rgba> target);

/// Returns the rectangles that paint_draw_data() would paint, one for each card or menu.
std::vector<PixelRect> painted_areas(const ImDrawData& data);

}  // namespace durer
