// The layout, paging and undo, through the real window.
#include <doctest/doctest.h>

#include "formats/image/image_writer.h"
#include "tests/support/boxes.h"
#include "tests/window/patches.h"

namespace durer::test {

TEST_CASE("at small sizes every main control is in the window and outside the image, which is centred on the model") {
  const Folder home;
  const std::string model = home.write("a.obj", box_text(dvec3(-1), dvec3(1), "0 1 0"));
  for (const auto& [size, scale] : {std::pair{ivec2(800, 600), "1"}, {ivec2(1280, 800), "2"}, {ivec2(390, 780), "1"}}) {
    const Desktop desktop({model, "--mode=unlit", "--axis=false", std::string("--ui-scale=") + scale}, size);
    REQUIRE(comes_to_hold(desktop, kUnlitGreen, 5000));
    desktop.click("Section");
    static_cast<void>(desktop.place_of("Flip"));
    const PixelRect image = desktop.control("Viewport").value_or(PixelRect());
    for (const char* name : {"Open", "Shaded", "Textured", "Depth", "Wireframe", "Measure", "Help", "Lights", "Flip"}) {
      const ivec2 place = desktop.place_of(name);
      CHECK_MESSAGE(place == glm::clamp(place, ivec2(0), size - 1), name);
      CHECK_MESSAGE(place != glm::clamp(place, image.first, image.end), name);
    }
    desktop.click("Close Section");
    desktop.click("Standard views");
    desktop.click("Front");
    // Seen along its axis, a cube is a square in the middle of the image.
    CHECK(desktop.view_comes_to_show([](const Image& view) {
      const Patch cube = patch_of(view, kUnlitGreen);
      const ivec2 sides = cube.high - cube.low;
      return cube.count > 0 && std::abs(sides.x - sides.y) <= 1 &&
             glm::length(vec2(cube.middle() - view.size() / 2)) < 2;
    }));
  }
}

TEST_CASE("a dropped folder is paged through, and its models return as recent files") {
  const Folder home;
  home.write("kit/part2.obj", box_text(dvec3(0), dvec3(1), "0 1 0") + "# This comment makes it the largest file.\n");
  home.write("kit/part10.obj", box_text(dvec3(0), dvec3(1), "0 0 1"));
  {
    Desktop desktop({"--mode=unlit"}, {800, 600}, &home);
    REQUIRE(desktop.comes_to_say("Drop a 3D model"));
    desktop.drop({home.name("kit")});
    REQUIRE(desktop.comes_to_say("1 of 2"));
    CHECK_FALSE(desktop.says("warning"));
    desktop.click("Next model");
    CHECK(desktop.comes_to_say("2 of 2"));
    CHECK(comes_to_hold(desktop, kUnlitBlue, 20'000));
    static_cast<void>(desktop.settled());
    CHECK(desktop.program().terminate().status == 0);
  }
  const Desktop desktop({"--mode=unlit"}, {800, 600}, &home);
  CHECK(desktop.comes_to_show([](const Image& window) { return patch_of(window, kUnlitBlue).count > 300; }));
  desktop.click("part10.obj");
  CHECK(comes_to_hold(desktop, kUnlitBlue, 20'000));
}

TEST_CASE("a dropped image and a hidden part are announced, and can be undone and redone") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", box_text(dvec3(0), dvec3(1))), "--mode=unlit"}, {800, 600}, &home);
  constexpr Rgba kGrey = pack_rgba(204, 204, 204);
  constexpr Rgba kPaint = pack_rgba(255, 0, 255);
  REQUIRE(comes_to_hold(desktop, kGrey, 20'000));
  desktop.drop({home.write("paint.png", encode_png(Image({4, 4}, kPaint).view()))});
  CHECK(comes_to_hold(desktop, kPaint, 20'000));
  REQUIRE(desktop.comes_to_say("now covers the whole model"));
  desktop.click("Undo");
  CHECK(comes_to_hold(desktop, kGrey, 20'000));
  desktop.click("Redo");
  CHECK(comes_to_hold(desktop, kPaint, 20'000));
  desktop.click("Remove the image");
  REQUIRE(comes_to_hold(desktop, kGrey, 20'000));

  desktop.click("Viewport");
  desktop.click("Hide");
  CHECK(desktop.comes_to_say("1 part is hidden"));
  CHECK(comes_to_hold(desktop, kGrey, 0, 1000));
  desktop.press_with_control("z");
  CHECK(comes_to_hold(desktop, kGrey, 20'000));
}

}  // namespace durer::test
