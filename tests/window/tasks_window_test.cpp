// Walking through a building, checking a print and taking a model apart, through the real window.
#include "app/overlay/panels.h"
#include "app/overlay/theme.h"
#include "tests/support/boxes.h"
#include "tests/window/desktop.h"
#include "tests/window/patches.h"

namespace durer::test {

TEST_CASE("Walk inside stands in a room whose walls stop a walk, and saved views play as a tour in the next run") {
  const Folder home;
  // Green outside, and lined with blue.
  const std::string house = home.write(
      "house.obj", box_text(dvec3(-0.01), {4.01, 2.51, 4.01}, "0 1 0") + box_text(dvec3(0), {4, 2.5, 4}, "0 0 1"));
  constexpr int kNearlyAll = 200'000;
  {
    const Desktop desktop({house, "--mode=unlit"}, {800, 600}, &home);
    REQUIRE(comes_to_hold(desktop, kUnlitGreen, 20'000));
    const Patch outside = patch_of(desktop.settled_view(), kUnlitGreen);
    CHECK((outside.low.x > 0 && outside.high.x < desktop.view().width() - 1));
    desktop.press("v");
    desktop.click("Walk inside");
    REQUIRE(comes_to_hold(desktop, kUnlitBlue, kNearlyAll));
    desktop.set_key("Shift_L", true);
    desktop.set_key("w", true);
    std::this_thread::sleep_for(std::chrono::milliseconds(1500));  // This is long enough to cross the room twice.
    desktop.set_key("w", false);
    desktop.set_key("Shift_L", false);
    CHECK(patch_of(desktop.settled_view(), kUnlitBlue).count > kNearlyAll);
    desktop.press("v");
    desktop.press("f");
    CHECK(comes_to_hold(desktop, kUnlitGreen, 20'000));
  }
  const Desktop desktop({house, "--mode=unlit"}, {800, 600}, &home);
  REQUIRE(comes_to_hold(desktop, kUnlitGreen, 20'000));
  desktop.press("p");
  CHECK(comes_to_hold(desktop, kUnlitBlue, kNearlyAll));
}

TEST_CASE("Check mesh marks a hole, and no edge once the file is mended") {
  const Folder home;
  const std::string whole = box_text(dvec3(0), dvec3(1), "0 1 0");
  const Desktop desktop({home.write("print.obj", whole.substr(0, whole.rfind('f'))), "--mode=unlit", "--watch"},
                        {800, 600}, &home);
  REQUIRE(comes_to_hold(desktop, kUnlitGreen, 20'000));
  const Rgba open_edge = kDefectStyles[0].colour;
  CHECK(patch_of(desktop.settled_view(), open_edge).count == 0);
  desktop.click("Check mesh");
  CHECK(comes_to_hold(desktop, open_edge, 100));
  home.write("print.obj", whole);
  CHECK(comes_to_hold(desktop, open_edge, 0, 0));
}

TEST_CASE("a part is outlined when clicked, stays shown when its name is double-clicked, and moves away with Explode") {
  const Folder home;
  const Desktop desktop({home.write("two.obj", "o A\n" + box_text(dvec3(0), dvec3(1), "0 1 0") + "o B\n" +
                                                   box_text({1, 0, 0}, {2, 1, 1}, "0 0 1")),
                         "--mode=unlit", "--camera-position=1,3,12", "--camera-focal-point=1,0.5,0"},
                        {800, 600}, &home);
  REQUIRE(comes_to_hold(desktop, kUnlitBlue, 3000));
  const Patch part = patch_of(desktop.settled_view(), kUnlitGreen);
  click_in_view(desktop, part.middle());
  CHECK(desktop.view_comes_to_show([&](const Image& image) {
    return std::any_of(image.row(part.middle().y) + part.low.x - 2, image.row(part.middle().y) + part.low.x + 6,
                       [](Rgba pixel) { return pixel == theme::kAccent; });
  }));
  desktop.press("Escape");
  REQUIRE(comes_to_hold(desktop, theme::kAccent, 0, 0));

  desktop.click("Parts");
  static_cast<void>(desktop.settled());
  const ivec2 name = desktop.place_of("A");
  for (int click = 0; click < 2; ++click) desktop.click(name);
  CHECK(patch_of(desktop.settled_view(), kUnlitGreen).count == part.count);
  desktop.click("Explode");
  CHECK(desktop.view_comes_to_show([](const Image& image) {
    const Patch blue = patch_of(image, kUnlitBlue);
    return blue.count > 0 && blue.low.x > patch_of(image, kUnlitGreen).high.x + 40;
  }));
}

TEST_CASE("Ground casts a shadow, which Shift+F12 keeps on a transparent background") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", box_text(dvec3(0), dvec3(1))), "--no-background"}, {800, 600}, &home);
  REQUIRE(eventually([&] { return desktop.title() == "a.obj - Durer"; }));
  const auto shadow_in = [&](const char* name) {
    static_cast<void>(desktop.settled());
    desktop.press_with_shift("F12");
    REQUIRE(eventually([&] { return std::filesystem::exists(home.path(name)); }));
    return count_where(decode_image(home.read(name)), [](Rgba pixel) {
      return channel_of(pixel, 0) == 0 && channel_of(pixel, 3) > 30 && channel_of(pixel, 3) < 250;
    });
  };
  CHECK(shadow_in("a_001.png") == 0);
  desktop.click("View");
  desktop.click("Ground shadow");
  CHECK(shadow_in("a_002.png") > 5000);
}

}  // namespace durer::test
