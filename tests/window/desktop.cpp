#include "tests/window/desktop.h"

#include <array>
#include <cstdio>

#include "renderer/core/stopwatch.h"
#include "renderer/core/text.h"

// These come last, because Xlib defines common words as macros.
#include <X11/Xatom.h>
#include <X11/Xutil.h>
#include <X11/extensions/XTest.h>
#include <fstream>
#include <sstream>

namespace durer::test {
namespace {

void sleep_ms(int ms) { std::this_thread::sleep_for(std::chrono::milliseconds(ms)); }

std::string uri_list(const std::vector<std::string>& files) {
  std::string list;
  for (const std::string& file : files) {
    list += "file://";
    for (const char c : file) {
      std::array<char, 4> escaped{};
      std::snprintf(escaped.data(), escaped.size(), c == '/' ? "%c" : "%%%02X", static_cast<unsigned char>(c));
      list += escaped.data();
    }
    list += "\r\n";
  }
  return list;
}

}  // namespace

struct Desktop::Connection {
  Display* display = nullptr;
  ::Window window = 0;

  [[nodiscard]] Atom atom(const char* name) const { return XInternAtom(display, name, False); }

  [[nodiscard]] XWindowAttributes attributes(::Window of) const {
    XWindowAttributes found{};
    XGetWindowAttributes(display, of, &found);
    return found;
  }

  bool find_window() {
    ::Window root = 0;
    ::Window parent = 0;
    ::Window* children = nullptr;
    unsigned count = 0;
    XQueryTree(display, DefaultRootWindow(display), &root, &parent, &children, &count);
    for (unsigned i = 0; i < count; ++i) {
      if (attributes(children[i]).map_state == IsViewable) window = children[i];
    }
    XFree(children);
    return window != 0;
  }

  void send_drag_message(const char* type, const std::array<long, 5>& data) const {
    XEvent message{};
    message.xclient = {
        .type = ClientMessage, .display = display, .window = window, .message_type = atom(type), .format = 32};
    std::copy(data.begin(), data.end(), message.xclient.data.l);
    XSendEvent(display, window, False, NoEventMask, &message);
    XFlush(display);
  }

  void answer(const XSelectionRequestEvent& request, const std::string& text) const {
    XChangeProperty(display, request.requestor, request.property, request.target, 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size()));
    XEvent reply{};
    reply.xselection = {
        SelectionNotify,  0,           True, display, request.requestor, request.selection, request.target,
        request.property, request.time};
    XSendEvent(display, request.requestor, False, NoEventMask, &reply);
    XFlush(display);
  }
};

bool eventually(const std::function<bool()>& condition) {
  // The limit only ends a test that hangs. A bake takes about 15 times as long under a sanitizer.
#ifdef DURER_SANITIZED
  constexpr double kLimitMs = 900'000;
#else
  constexpr double kLimitMs = 120'000;
#endif
  for (const Stopwatch watch; watch.elapsed_ms() < kLimitMs; sleep_ms(20)) {
    if (condition()) return true;
  }
  return false;
}

Desktop::Desktop(std::vector<std::string> arguments, ivec2 window_size, const Folder* home,
                 std::vector<std::string> environment)
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", "1600x1200x24", "-nolisten", "tcp", "-noreset"}),
      x_(std::make_unique<Connection>()) {
  REQUIRE(eventually([&] { return server_.out().ends_with('\n'); }));
  const std::string name = ":" + std::to_string(std::stoi(server_.out()));
  x_->display = XOpenDisplay(name.c_str());
  REQUIRE(x_->display != nullptr);
  XSetErrorHandler(
      [](Display*, XErrorEvent*) { return 0; });  // SDL's short-lived windows may be gone before we ask about them.
  if (window_size.x > 0)
    arguments.push_back("--resolution=" + std::to_string(window_size.x) + "," + std::to_string(window_size.y));
  arguments.push_back("--controls-file=" + home_.name("controls.txt"));
  environment.insert(environment.end(), {"DISPLAY=" + name, "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "GDK_SCALE"});
  // Without an address, libdbus forks to start a bus, and the child can deadlock in ThreadSanitizer's allocator.
  environment.emplace_back("DBUS_SESSION_BUS_ADDRESS=disabled:");
  if (const char* windows_program = std::getenv("DURER_WINE_PROGRAM")) {
    arguments.insert(arguments.begin(), {"wine", windows_program});
  } else {
    arguments.insert(arguments.begin(), durer_program());
    for (const char* variable : {"XDG_CONFIG_HOME=", "XDG_CACHE_HOME=", "HOME=", "PATH="})
      environment.push_back(variable + (home != nullptr ? *home : home_).name(""));
  }
  program_ = std::make_unique<Process>(arguments, environment);
  REQUIRE_MESSAGE(eventually([&] { return x_->find_window() && title().ends_with("Durer"); }), program_->err());
  move_to(screenshot().size() * 2 / 3);
}

Desktop::~Desktop() {
  program_.reset();
  XCloseDisplay(x_->display);
}

Image Desktop::screenshot() const {
  const XWindowAttributes shape = x_->attributes(x_->window);
  XImage* grabbed = XGetImage(x_->display, x_->window, 0, 0, shape.width, shape.height, AllPlanes, ZPixmap);
  REQUIRE(grabbed != nullptr);
  Image image({shape.width, shape.height});
  for (int y = 0; y < shape.height; ++y) {
    for (int x = 0; x < shape.width; ++x) {
      const auto pixel = static_cast<uint32_t>(XGetPixel(grabbed, x, y));
      image.at(x, y) = pack_rgba(channel_of(pixel, 2), channel_of(pixel, 1), channel_of(pixel, 0));
    }
  }
  XDestroyImage(grabbed);
  return image;
}

std::string Desktop::title() const {
  XTextProperty property{};
  if (XGetTextProperty(x_->display, x_->window, &property, x_->atom("_NET_WM_NAME")) == 0) return {};
  std::string text(reinterpret_cast<const char*>(property.value), property.nitems);
  XFree(property.value);
  return text;
}

bool Desktop::comes_to_show(const std::function<bool(const Image&)>& test) const {
  return eventually([&] { return test(screenshot()); });
}

Image Desktop::settled() const {
  Image last;
  REQUIRE(eventually([&] {
    last = screenshot();
    sleep_ms(400);
    return count_differing(last, screenshot()) == 0;
  }));
  return last;
}

std::string Desktop::controls() const {
  std::ifstream file(home_.path("controls.txt"));
  return {std::istreambuf_iterator<char>(file), {}};
}

std::optional<PixelRect> Desktop::control(std::string_view name) const {
  std::istringstream lines(controls());
  std::optional<PixelRect> found;
  ivec2 corner;
  ivec2 size;
  for (std::string rest; lines >> corner.x >> corner.y >> size.x >> size.y && std::getline(lines, rest);) {
    if (rest.substr(1) == name) found = {corner, corner + size};
  }
  return found;
}

ivec2 Desktop::place_of(std::string_view name, vec2 fraction) const {
  std::optional<PixelRect> area;
  // A popup moves in its first frames, so this wait must span a few of them. They are far slower under a sanitizer.
#ifdef DURER_SANITIZED
  constexpr int kSteadyMs = 700;
#else
  constexpr int kSteadyMs = 60;
#endif
  const auto is_steady = [&] {
    area = control(name);
    sleep_ms(kSteadyMs);
    return area && area == control(name);
  };
  REQUIRE_MESSAGE(eventually(is_steady), "there is no control named ", name, " among\n", controls());
  return area->first + ivec2(vec2(area->end - area->first) * fraction);
}

void Desktop::click(std::string_view name, vec2 fraction) const { click(place_of(name, fraction)); }

bool Desktop::says(std::string_view text) const { return controls().find(text) != std::string::npos; }

bool Desktop::comes_to_say(std::string_view text) const {
  const bool is_said = eventually([&] { return says(text); });
  if (!is_said) MESSAGE(controls());
  return is_said;
}

Image Desktop::view() const {
  const Image window = screenshot();
  const PixelRect area = control("Viewport").value_or(PixelRect{.end = window.size()});
  Image part(glm::max(glm::min(area.end, window.size()) - area.first, 0));
  for (int y = 0; y < part.height(); ++y)
    std::copy_n(&window.at(area.first.x, area.first.y + y), part.width(), part.row(y));
  return part;
}

Image Desktop::settled_view() const {
  static_cast<void>(settled());
  return view();
}

bool Desktop::view_comes_to_show(const std::function<bool(const Image&)>& test) const {
  return eventually([&] { return test(view()); });
}

void Desktop::move_to(ivec2 place) const {
  const XWindowAttributes shape = x_->attributes(x_->window);
  XTestFakeMotionEvent(x_->display, -1, shape.x + place.x, shape.y + place.y, CurrentTime);
  XSync(x_->display, False);
}

void Desktop::set_button(int button, bool down) const {
  XTestFakeButtonEvent(x_->display, button, down ? True : False, CurrentTime);
  XSync(x_->display, False);
}

void Desktop::click(ivec2 place, int button) const {
  move_to(place);
  set_button(button, true);
  set_button(button, false);
}

void Desktop::set_key(const char* name, bool down) const {
  XTestFakeKeyEvent(x_->display, XKeysymToKeycode(x_->display, XStringToKeysym(name)), down ? True : False,
                    CurrentTime);
  XSync(x_->display, False);
  sleep_ms(5);  // SDL treats a release and a press at the same instant as auto-repeat.
}

void Desktop::press(const char* name) const {
  set_key(name, true);
  set_key(name, false);
}

void Desktop::press_with_control(const char* name) const {
  set_key("Control_L", true);
  press(name);
  set_key("Control_L", false);
}

void Desktop::press_with_shift(const char* name) const {
  set_key("Shift_L", true);
  press(name);
  set_key("Shift_L", false);
}

void Desktop::resize(ivec2 size) const {
  XMoveResizeWindow(x_->display, x_->window, 0, 0, size.x, size.y);
  XSync(x_->display, False);
}

void Desktop::drop(const std::vector<std::string>& files) const {
  Display* display = x_->display;
  const ::Window source = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
  const auto from = static_cast<long>(source);
  const Atom uris = x_->atom("text/uri-list");
  XSetSelectionOwner(display, x_->atom("XdndSelection"), source, CurrentTime);
  x_->send_drag_message("XdndEnter", {from, 5L << 24, static_cast<long>(uris), 0, 0});
  x_->send_drag_message("XdndPosition",
                        {from, 0, 800L << 16 | 600, CurrentTime, static_cast<long>(x_->atom("XdndActionCopy"))});
  // A target may ask for the files at any time: SDL after the drop, Wine before it.
  REQUIRE(eventually([&] {
    XEvent event{};
    if (XCheckTypedEvent(display, SelectionRequest, &event) != 0) x_->answer(event.xselectionrequest, uri_list(files));
    if (XCheckTypedEvent(display, ClientMessage, &event) == 0) return false;
    if (event.xclient.message_type == x_->atom("XdndStatus"))
      x_->send_drag_message("XdndDrop", {from, 0, CurrentTime, 0, 0});
    return event.xclient.message_type == x_->atom("XdndFinished");
  }));
  XDestroyWindow(display, source);
}

}  // namespace durer::test
