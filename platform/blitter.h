// Puts a finished image in a window, at the screen's own pixels.
#pragma once

#include <SDL.h>

#include <memory>

#include "platform/window.h"

namespace durer::platform {

class Blitter {
 public:
  virtual ~Blitter() = default;

  /// Returns the size in physical pixels, or zero while the window has none.
  [[nodiscard]] virtual Size size() const = 0;
  /// Bytes are in the order R, G, B, A, and `size` is at most size().
  virtual void present(const std::uint32_t* pixels, Size size, std::size_t stride) = 0;
  [[nodiscard]] virtual std::optional<Surface> surface() const { return std::nullopt; }
};

/// Creates a blitter. If the window cannot be drawn in, it returns null and sets SDL's error.
std::unique_ptr<Blitter> make_blitter(SDL_Window* window);

}  // namespace durer::platform
