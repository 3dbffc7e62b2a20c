#pragma once

#include <sstream>

#include "app/viewer/input.h"
#include "tests/support/basics.h"
#include "tests/support/folder.h"

namespace durer::test {

/// A viewer with no window, showing a square of side 2 about the origin from 4 units away.
struct ViewerFixture {
  using Event = platform::Event;
  using Type = Event::Type;

  Folder folder;
  std::ostringstream messages;
  Viewer viewer{pool(), settings_of(Preset::Best), {.camera = {.position = dvec3(0, 0, 4)}}, {800, 600}, messages};
  Input input{viewer};

  ViewerFixture() { drop(folder.write("square.obj", "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n")); }

  void drop(const std::string& file) {
    input.handle({.type = Type::Drop, .files = {file}});
    finish_loading();
  }

  void finish_loading() {
    while (viewer.loading() != nullptr) {
      std::this_thread::yield();
      viewer.update();
    }
  }

  /// Updates until the condition holds, for at most two minutes.
  bool comes_to(const std::function<bool()>& condition) {
    for (const Stopwatch watch; watch.elapsed_ms() < 120'000;
         std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
      viewer.update();
      if (condition()) return true;
    }
    return false;
  }

  void finish_work() {
    REQUIRE(comes_to([&] { return !viewer.is_busy(); }));
  }

  void click_on(const dvec3& point) {
    const vec2 at = pixel_of(point);
    drag({.x = at.x, .y = at.y}, {1, 0});  // A hand is never quite still.
  }

  void press(platform::Key key) {
    input.handle({.type = Type::KeyDown, .key = key, .place = key});
    input.handle({.type = Type::KeyUp, .key = key, .place = key});
  }

  void drag(Event start, vec2 shift, int steps = 1) {
    start.type = Type::MouseDown;
    input.handle(start);
    for (int step = 1; step <= steps; ++step) {
      const vec2 at = vec2(start.x, start.y) + shift * (static_cast<float>(step) / static_cast<float>(steps));
      input.handle({.type = Type::MouseMove, .x = at.x, .y = at.y});
    }
    input.handle({.type = Type::MouseUp, .button = start.button});
  }

  [[nodiscard]] dvec2 pixel_of(const dvec3& point) const {
    const dvec4 clip = viewer.model().navigator.camera.volume(4.0 / 3, viewer.scene().bounds()).projection() *
                       viewer.model().navigator.camera.view() * dvec4(point, 1);
    return {400 * (1 + clip.x / clip.w), 300 * (1 - clip.y / clip.w)};
  }
};

}  // namespace durer::test
