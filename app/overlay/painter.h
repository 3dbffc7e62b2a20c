// Draws ImGui's triangle lists into our own framebuffer.
#pragma once

#include <imgui.h>
#include <string>
#include <vector>

#include <memory>
#include "renderer/core/image.h"
#include "renderer/post/resample.h"

namespace durer {

/// An sRGB image that the overlay shows. Its address is the ImGui texture id, and its pixels must not change while
/// `owner` lives.
struct OverlayImage {
  View<const Rgba> pixels;
  std::shared_ptr<const void> owner;
  bool ignores_alpha = false;
};

/// Keeps the image of each draw list, and paints it again only if the list has changed.
class OverlayPainter {
 public:
  /// `font` is the atlas's coverage, whose texture id is null.
  void paint(const ImDrawData& data, View<const uint8_t> font, View<Rgba> target);
  /// Call this when the font atlas changes.
  void clear() { layers_.clear(); }

 private:
  struct Layer {
    /// The vertices, indices and clip rectangles that the image was painted from.
    std::string source;
    PixelRect area;
    /// These keep the addresses in `source` from being reused by other images.
    std::vector<std::shared_ptr<const void>> owners;
    Image image;
  };

  std::vector<Layer> layers_;
};

/// Returns the rectangles that OverlayPainter would paint, one for each card or menu.
std::vector<PixelRect> painted_areas(const ImDrawData& data);

}  // namespace durer
