// Draws ImGui's triangle lists into our own framebuffer.
#pragma once

#include <imgui.h>
#include <string>
#include <vector>

#include "renderer/core/image.h"
#include "renderer/post/resample.h"

namespace durer {

/// Keeps the image of each draw list, and paints it again only if the list has changed.
class OverlayPainter {
 public:
  /// `font` is the atlas's coverage, the only texture that the overlay uses.
  void paint(const ImDrawData& data, View<const uint8_t> font, View<Rgba> target);
  /// Call this when the font atlas changes.
  void clear() { layers_.clear(); }

 private:
  struct Layer {
    /// The vertices, indices and clip rectangles that the image was painted from.
    std::string source;
    PixelRect area;
    Image image;
  };

  std::vector<Layer> layers_;
};

/// Returns the rectangles that OverlayPainter would paint, one for each card or menu.
std::vector<PixelRect> painted_areas(const ImDrawData& data);

}  // namespace durer
