// Playing, pausing and scrubbing, through the real window.
#include <thread>

#include "tests/formats/moving_gltf.h"
#include "tests/window/desktop.h"

namespace durer::test {
namespace {

/// Returns the column at which the square starts, or -1.
int left_of_square(const Image& image) {
  const Rgba* row = image.row(image.height() / 2);
  const Rgba* found = std::find(row, row + image.width(), kGreen);
  return found == row + image.width() ? -1 : static_cast<int>(found - row);
}

}  // namespace

TEST_CASE("a clip plays at once, and the timeline pauses and scrubs it without changing the model's size") {
  const Folder folder;
  const Desktop desktop({folder.write("a.glb", sliding_square(60).glb()), "--view=front", "--ambient-occlusion=false"},
                        {1000, 700});
  REQUIRE(desktop.view_comes_to_show([](const Image& image) { return left_of_square(image) >= 0; }));
  const int early = left_of_square(desktop.view());
  CHECK(desktop.view_comes_to_show([&](const Image& image) { return left_of_square(image) > early + 5; }));
  desktop.click("Pause");
  const int paused = left_of_square(desktop.settled_view());
  // In a second it would go about seven pixels; refining may shift an edge by one.
  std::this_thread::sleep_for(std::chrono::seconds(1));
  CHECK(std::abs(left_of_square(desktop.settled_view()) - paused) <= 1);
  CHECK(desktop.comes_to_say("\"1 \xC3\x97 1 \xC3\x97 0 m"));

  desktop.move_to(desktop.place_of("Time"));
  desktop.set_button(1, true);
  desktop.move_to(desktop.place_of("Time", {1.2F, 0.5F}));
  CHECK(desktop.view_comes_to_show([&](const Image& image) { return left_of_square(image) > image.width() / 2; }));
  desktop.move_to(desktop.place_of("Time", {-0.1F, 0.5F}));
  CHECK(desktop.view_comes_to_show([&](const Image& image) { return left_of_square(image) <= early; }));
  desktop.set_button(1, false);
}

}  // namespace durer::test
