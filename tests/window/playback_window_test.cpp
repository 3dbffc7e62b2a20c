// Playing, pausing and scrubbing, through the real window.
#include <thread>

#include "tests/formats/moving_gltf.h"
#include "tests/window/desktop.h"

namespace durer::test {
namespace {

/// Where the square starts in a row below the side panel, or -1.
int left_of_square(const Image& image) {
  const Rgba* row = image.row(image.height() / 2 + 55);
  const Rgba* found = std::find(row, row + image.width(), kGreen);
  return found == row + image.width() ? -1 : static_cast<int>(found - row);
}

}  // namespace

TEST_CASE("the window plays, pauses and scrubs a clip") {
  constexpr int kSliderRow = 593;
  const Folder folder;
  const Desktop desktop({folder.write("a.glb", sliding_square(60).glb()), "--view=front", "--ambient-occlusion=false"},
                        {800, 700});
  REQUIRE(eventually([&] { return desktop.title() == "a.glb - Durer"; }));
  static_cast<void>(desktop.settled());
  desktop.click({310, 36});  // This collapses the side panel, which covers the square.
  REQUIRE(desktop.comes_to_show([](const Image& image) { return left_of_square(image) >= 0; }));
  const int start = left_of_square(desktop.settled());
  desktop.press("space");
  CHECK(desktop.comes_to_show([&](const Image& image) { return left_of_square(image) > start + 5; }));
  desktop.press("space");
  const int paused = left_of_square(desktop.settled());
  // In a second it would go nine pixels; refining may shift an edge by one.
  std::this_thread::sleep_for(std::chrono::seconds(1));
  CHECK(paused > start);
  CHECK(std::abs(left_of_square(desktop.settled()) - paused) <= 1);

  desktop.move_to({600, kSliderRow});
  desktop.set_button(1, true);
  desktop.move_to({790, kSliderRow});
  CHECK(desktop.comes_to_show([&](const Image& image) { return left_of_square(image) > 550; }));
  desktop.move_to({400, kSliderRow});
  CHECK(desktop.comes_to_show([&](const Image& image) { return left_of_square(image) == start; }));
  desktop.set_button(1, false);
}

}  // namespace durer::test
