#include "platform/window.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <string_view>

#include "platform/blitter.h"
#include "platform/sdl_events.h"

#ifdef __EMSCRIPTEN__
#include <emscripten.h>
#include <utility>
#include <vector>
#endif

namespace durer::platform {
namespace {

#ifdef __EMSCRIPTEN__
/// In a page, SDL's queue of events is not safe for other threads.
std::atomic<bool> g_is_woken{false};
#endif

std::string_view video_driver() { return SDL_GetCurrentVideoDriver(); }

/// These systems count windows in physical pixels, and have a framebuffer of their own to blit to.
bool is_x11_or_windows() { return video_driver() == "x11" || video_driver() == "windows"; }

void start_video() {
  SDL_SetHint("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2");
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  SDL_SetHint("SDL_TRACKPAD_IS_TOUCH_ONLY", "1");  // Without this hint, macOS sends no finger events for pinching.
  SDL_SetHint("SDL_APP_NAME", "Durer");
  SDL_SetMainReady();
  if (SDL_Init(SDL_INIT_VIDEO) != 0)
    throw NoDisplay(std::string("there is no display to open a window on: ") + SDL_GetError());
  // With no display, SDL falls back on drivers whose windows nobody can see.
  if ((video_driver() == "offscreen" || video_driver() == "dummy") && SDL_getenv("SDL_VIDEODRIVER") == nullptr) {
    SDL_Quit();
    throw NoDisplay("there is no display to open a window on");
  }
  if (is_x11_or_windows()) SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
}

float display_scale(int display) {
  if (!is_x11_or_windows()) return 1;
  if (const char* setting = SDL_getenv("GDK_SCALE"); setting != nullptr && SDL_atoi(setting) > 1) {
    return static_cast<float>(std::min(SDL_atoi(setting), 4));
  }
  float dots_per_inch = 0;
  if (SDL_GetDisplayDPI(display, nullptr, &dots_per_inch, nullptr) != 0) return 1;
  const float scale = std::round(dots_per_inch / 24) / 4;
  // X11 reports the panel's physical density, not the user's choice, so only a clearly dense screen counts.
  return video_driver() == "x11" && scale < 1.75F ? 1 : std::clamp(scale, 1.0F, 4.0F);
}

Size default_size(std::optional<Size> usual) {
  const float scale = display_scale(0);
  const Size wanted = usual.value_or(Size{static_cast<int>(1280 * scale), static_cast<int>(800 * scale)});
  SDL_Rect usable;
  if (SDL_GetDisplayUsableBounds(0, &usable) != 0) return wanted;
  const int tenths = usual ? 10 : 9;
  return {std::min(wanted.width, usable.w * tenths / 10), std::min(wanted.height, usable.h * tenths / 10)};
}

}  // namespace

struct Window::State {
  SDL_Window* window = nullptr;
  std::unique_ptr<Blitter> blitter;
  EventTranslator translator;
  Size ordinary_size;
  bool is_damaged = true;

  [[nodiscard]] float pixels_per_point() const {
    int points = 0;
    SDL_GetWindowSize(window, &points, nullptr);
    const int pixels = blitter->size().width;
    return pixels < 1 || points < 1 ? 1 : static_cast<float>(pixels) / static_cast<float>(points);
  }
};

Window::Window(const std::string& title, std::optional<Size> size, std::optional<Size> usual_size)
    : state_(std::make_unique<State>()) {
  start_video();
  const Size chosen = size ? *size : default_size(usual_size);
  state_->window = SDL_CreateWindow(title.c_str(), SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, chosen.width,
                                    chosen.height, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
  if (state_->window != nullptr) state_->blitter = make_blitter(state_->window);
  if (!state_->blitter) {
    const std::string cause = SDL_GetError();
    SDL_Quit();
    throw NoDisplay("the window could not be opened: " + cause);
  }
  set_typing(false);
}

Window::~Window() {
  state_->blitter.reset();
  SDL_DestroyWindow(state_->window);
  SDL_Quit();
}

std::optional<Event> Window::next_event(int timeout_ms) {
#ifdef __EMSCRIPTEN__
  if (g_is_woken.exchange(false)) return Event{};
#endif
  // SDL misses a signal to quit that comes just before it sleeps, or to another thread, until it next wakes.
  constexpr int kLongestSleepMs = 3000;
  if (timeout_ms < 0) timeout_ms = kLongestSleepMs;
  for (SDL_Event source; SDL_WaitEventTimeout(&source, timeout_ms) != 0; timeout_ms = std::min(timeout_ms, 0)) {
    if (source.type == SDL_WINDOWEVENT) state_->is_damaged = true;
    if (auto event = state_->translator.translate(source, state_->pixels_per_point(), pixel_size())) return event;
  }
  return std::nullopt;
}

void Window::wake() {
#ifdef __EMSCRIPTEN__
  g_is_woken = true;
#else
  SDL_Event event{};
  event.type = SDL_USEREVENT;
  SDL_PushEvent(&event);
#endif
}

bool Window::hand_loop_to_page([[maybe_unused]] const std::function<void()>& frame) {
#ifdef __EMSCRIPTEN__
  static std::function<void()> each_frame;
  each_frame = frame;
  emscripten_set_main_loop([] { each_frame(); }, 0, 0);
  return true;
#else
  return false;
#endif
}

Size Window::ordinary_size() {
  Size& size = state_->ordinary_size;
  if ((SDL_GetWindowFlags(state_->window) & (SDL_WINDOW_FULLSCREEN | SDL_WINDOW_MAXIMIZED)) == 0)
    SDL_GetWindowSize(state_->window, &size.width, &size.height);
  return size;
}

Size Window::pixel_size() const {
  const Size size = state_->blitter->size();
  return {std::max(size.width, 1), std::max(size.height, 1)};
}

float Window::content_scale() const {
  return state_->pixels_per_point() * display_scale(SDL_GetWindowDisplayIndex(state_->window));
}

void Window::present(const std::uint32_t* pixels, Size size, std::size_t stride) {
  const Size room = state_->blitter->size();
  if (room.width < 1 || room.height < 1) return;
  state_->blitter->present(pixels, {std::min(size.width, room.width), std::min(size.height, room.height)}, stride);
}

std::optional<Surface> Window::surface() { return state_->blitter->surface(); }

void Window::send(std::span<const Rectangle> changed) {
  std::vector<SDL_Rect> rectangles;
  for (const Rectangle& each : changed) rectangles.push_back({each.x, each.y, each.width, each.height});
  SDL_UpdateWindowSurfaceRects(state_->window, rectangles.data(), static_cast<int>(rectangles.size()));
}

bool Window::take_damage() { return std::exchange(state_->is_damaged, false); }

void Window::set_title(const std::string& title) {
  if (title != SDL_GetWindowTitle(state_->window)) SDL_SetWindowTitle(state_->window, title.c_str());
}

void Window::set_icon(const std::uint32_t* pixels, Size size) {
  // Windows and macOS take a sharper one from the program's own file.
  if (video_driver() != "x11") return;
  SDL_Surface* icon = SDL_CreateRGBSurfaceWithFormatFrom(const_cast<std::uint32_t*>(pixels), size.width, size.height,
                                                         32, 4 * size.width, SDL_PIXELFORMAT_RGBA32);
  SDL_SetWindowIcon(state_->window, icon);
  SDL_FreeSurface(icon);
}

void Window::leave_full_screen() { SDL_SetWindowFullscreen(state_->window, 0); }

void Window::toggle_full_screen() {
  const bool is_full = (SDL_GetWindowFlags(state_->window) & SDL_WINDOW_FULLSCREEN) != 0;
  SDL_SetWindowFullscreen(state_->window, is_full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

void Window::set_typing(bool typing) {
  if (typing == (SDL_IsTextInputActive() == SDL_TRUE)) return;
  (typing ? SDL_StartTextInput : SDL_StopTextInput)();
}

std::string Window::clipboard() {
  const std::unique_ptr<char, void (*)(void*)> text(SDL_GetClipboardText(), SDL_free);
  return text ? text.get() : "";
}

void Window::set_clipboard(const std::string& text) {
  SDL_SetClipboardText(text.c_str());
#ifdef __EMSCRIPTEN__
  MAIN_THREAD_EM_ASM(Module.copy(UTF8ToString($0)), text.c_str());
#endif
}

}  // namespace durer::platform
