// Finds areas of one colour in the image that the window shows.
#pragma once

#include <limits>

#include "tests/support/basics.h"
#include "tests/window/desktop.h"

namespace durer::test {

/// The unlit mode shows a vertex colour of 1 as this, because the default material's colour multiplies it.
inline constexpr Rgba kUnlitGreen = pack_rgba(0, 204, 0);
inline constexpr Rgba kUnlitBlue = pack_rgba(0, 0, 204);

struct Patch {
  int count = 0;
  ivec2 low{std::numeric_limits<int>::max()};
  ivec2 high{0};

  [[nodiscard]] ivec2 middle() const { return (low + high) / 2; }
};

/// Returns the pixels of about that colour.
inline Patch patch_of(const Image& image, Rgba colour) {
  Patch patch;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (distance(image.at(x, y), colour) < 12)
        patch = {patch.count + 1, glm::min(patch.low, {x, y}), glm::max(patch.high, {x, y})};
    }
  }
  return patch;
}

inline bool comes_to_hold(const Desktop& desktop, Rgba colour, int min_value,
                          int max_value = std::numeric_limits<int>::max()) {
  return desktop.view_comes_to_show([&](const Image& image) {
    const int count = patch_of(image, colour).count;
    return count >= min_value && count <= max_value;
  });
}

inline void click_in_view(const Desktop& desktop, ivec2 place) {
  desktop.click(desktop.place_of("Viewport", vec2(0)) + place);
}

}  // namespace durer::test
