// Puts a finished picture in a window, at the screen's own pixels.
#pragma once

#include <SDL.h>

#include <memory>

#include "platform/window.h"

namespace durer::platform {

class Blitter {
 public:
  virtual ~Blitter() = default;

  /// In physical pixels; zero while the window has none.
  [[nodiscard]] virtual Size size() const = 0;
  /// Bytes are in the order R, G, B, A, and `size` is at most size().
  virtual void present(const std::uint32_t* pixels, Size size, std::size_t stride) = 0;
  [[nodiscard]] virtual std::optional<Surface> surface() const { return std::nullopt; }
};

/// Null, with SDL's error set, if the window cannot be drawn in.
std::unique_ptr<Blitter> make_blitter(SDL_Window* window);

}  // namespace durer::platform
