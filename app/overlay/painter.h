// Draws ImGui's triangle lists into our own framebuffer.
#pragma once

#include <imgui.h>

#include "renderer/core/image.h"

namespace durer {

/// `font` is the atlas's coverage, the only texture that the overlay uses.
void paint_draw_data(const ImDrawData& data, View<const uint8_t> font, View<Rgba> target);

}  // namespace durer
