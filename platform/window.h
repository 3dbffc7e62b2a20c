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

/// The memory that the system displays a window from: rows of B, G, R and one unused byte.
struct Surface {
  std::uint32_t* pixels = nullptr;
  Size size;
  std::size_t stride = 0;  ///< The distance between rows, in pixels.
};

class Window {
 public:
  /// Creates the window. Without `size`, it uses `usual_size` or a default, limited to the screen. Throws NoDisplay.
  Window(const std::string& title, std::optional<Size> size, std::optional<Size> usual_size);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// Waits up to `timeout_ms` for an event, or for a few seconds if that is negative.
  std::optional<Event> next_event(int timeout_ms);
  /// Makes next_event() return a Redraw. Any thread may call it while a window exists.
  static void wake();
  /// A web page owns its event loop. There, this makes the page call `frame` for each display frame, even after main()
  /// has returned. Elsewhere it returns false.
  static bool hand_loop_to_page(const std::function<void()>& frame);

  /// Returns the size in physical pixels.
  [[nodiscard]] Size pixel_size() const;
  /// Returns the last size that the window had while it was neither maximised nor full screen, in the system's units.
  Size ordinary_size();
  /// Returns the UI scale relative to a 96 dpi screen.
  [[nodiscard]] float content_scale() const;

  /// Shows rows of R, G, B, A bytes that are `stride` pixels apart.
  void present(const std::uint32_t* pixels, Size size, std::size_t stride);
  /// Returns the window's own memory, if the system has it. Drawing there and calling send() is faster than present().
  [[nodiscard]] std::optional<Surface> surface();
  void send(std::span<const Rectangle> changed);
  /// Returns true if the window's contents may have been lost since the last call, for example because it was
  /// uncovered.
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
