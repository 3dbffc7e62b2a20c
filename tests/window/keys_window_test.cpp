#include "tests/window/desktop.h"

namespace durer::test {
namespace {

constexpr const char* kSquare = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n";

}  // namespace

TEST_CASE("F12 saves a traced image that is far from finished, and Ctrl+Q quits") {
  const Folder home;
  Desktop desktop({home.write("a.obj", kSquare), "--mode=pathtrace", "--samples=60000"}, {800, 600}, &home);
  REQUIRE(eventually([&] { return desktop.title() == "a.obj - Durer"; }));
  desktop.press("F12");
  REQUIRE(eventually([&] { return std::filesystem::exists(home.path("a_001.png")); }));
  CHECK(decode_image(home.read("a_001.png")).size() == desktop.view().size());
  desktop.press_with_control("q");
  CHECK(desktop.program().wait().status == 0);
}

TEST_CASE("F12 saves each time that it is pressed, also while an image is being rendered") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", kSquare), "--mode=pathtrace", "--samples=60000"}, {800, 600}, &home);
  REQUIRE(eventually([&] { return desktop.title() == "a.obj - Durer"; }));
  desktop.set_key("Shift_L", true);
  desktop.press("F12");
  desktop.set_key("Shift_L", false);
  for (const char* name : {"a_001.png", "a_002.png"}) {
    desktop.press("F12");
    REQUIRE(eventually([&] { return std::filesystem::exists(home.path(name)); }));
  }
}

TEST_CASE("a notice that appears while a button is held does not cost the click") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", kSquare)}, {800, 600}, &home);
  REQUIRE(eventually([&] { return desktop.title() == "a.obj - Durer"; }));
  desktop.click("Export");
  desktop.move_to(desktop.place_of("Screenshot"));
  desktop.set_button(1, true);
  static_cast<void>(desktop.settled());
  desktop.press("v");
  static_cast<void>(desktop.settled());
  desktop.set_button(1, false);
  CHECK(eventually([&] { return std::filesystem::exists(home.path("a_001.png")); }));
}

TEST_CASE("Esc closes the menu of modes, which leaves no trace on the image") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", kSquare)}, {800, 600}, &home);
  REQUIRE(eventually([&] { return desktop.title() == "a.obj - Durer"; }));
  const Image before = desktop.settled();
  const auto is_as_before = [&](const Image& image) { return count_differing(image, before) < 2000; };
  desktop.click("More modes");
  desktop.move_to({700, 400});
  REQUIRE(desktop.comes_to_show([&](const Image& image) { return count_differing(image, before) > 20'000; }));
  desktop.press("Escape");
  CHECK(desktop.comes_to_show(is_as_before));
}

}  // namespace durer::test
