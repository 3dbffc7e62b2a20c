// Draws anti-aliased shapes and text over an sRGB image. Places are in pixels, and colours have straight alpha.
#pragma once

#include <optional>
#include <string_view>
#include "renderer/core/image.h"

namespace durer {

class Canvas {
 public:
  /// With an empty view nothing is drawn, and only touched() is computed.
  Canvas(View<Rgba> image, ivec2 size) : image_(image), size_(size) {}

  /// Draws a line with round ends.
  void stroke(const vec2& from, const vec2& to, float radius, Rgba colour);
  void fill(const vec2& first, const vec2& end, float corner_radius, Rgba colour);
  /// Draws one line of UTF-8 text, from its top left corner.
  void write(std::string_view text, const vec2& corner, float height, Rgba colour);
  static float width_of(std::string_view text, float height);

  [[nodiscard]] ivec2 size() const { return size_; }
  /// Returns a rectangle around all that has been drawn.
  [[nodiscard]] PixelRect touched() const { return touched_.value_or(PixelRect()); }

 private:
  /// Notes a rectangle as touched, and returns the part of it to draw.
  PixelRect claim(const vec2& first, const vec2& end);
  void blend(int x, int y, Rgba colour, float coverage);

  View<Rgba> image_;
  ivec2 size_;
  std::optional<PixelRect> touched_;
};

}  // namespace durer
