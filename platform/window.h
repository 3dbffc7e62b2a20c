// A window that shows a framebuffer owned by the caller. No GL or GPU is used where the system can do without.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>

#include "platform/event.h"

namespace durer::platform {

class NoDisplay : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Size {
  int width = 0;
  int height = 0;
};

struct Rectangle {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

/// The memory that the system shows a window from: rows of B, G, R and one more byte.
struct Surface {
  std::uint32_t* pixels = nullptr;
  Size size;
  std::size_t stride = 0;  ///< in pixels
};

class Window {
 public:
  /// With no `size`, it takes as much of `usual_size`, or of a default, as suits the screen. Throws NoDisplay.
  Window(const std::string& title, std::optional<Size> size, std::optional<Size> usual_size);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// Waits up to `timeout_ms` for an event, or for a few seconds if that is negative.
  std::optional<Event> next_event(int timeout_ms);
  /// Makes next_event() return a Redraw. Any thread may call it while a window exists.
  static void wake();
  /// A web page owns its loop: there, this has `frame` called for each of the screen's, even after main() has
  /// returned. Elsewhere it returns false.
  static bool hand_loop_to_page(const std::function<void()>& frame);

  /// In physical pixels.
  [[nodiscard]] Size pixel_size() const;
  /// In the system's units, as it last was when neither maximised nor full screen.
  Size ordinary_size();
  /// How much larger than on a 96 dpi screen text should be drawn.
  [[nodiscard]] float content_scale() const;

  /// Shows rows of R, G, B, A bytes that are `stride` pixels apart.
  void present(const std::uint32_t* pixels, Size size, std::size_t stride);
  /// The quicker way, where the system has such memory: draw in it, and then send() what changed.
  [[nodiscard]] std::optional<Surface> surface();
  void send(std::span<const Rectangle> changed);
  /// Whether the screen may have lost the picture since this was last asked, as when the window was uncovered.
  bool take_damage();

  void set_title(const std::string& title);
  void set_icon(const std::uint32_t* pixels, Size size);
  void toggle_full_screen();
  void leave_full_screen();
  /// An input method must only be active while something is being typed, or it would swallow the flying keys.
  static void set_typing(bool typing);
  static std::string clipboard();
  static void set_clipboard(const std::string& text);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace durer::platform
