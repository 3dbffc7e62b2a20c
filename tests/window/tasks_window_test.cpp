// Walking through a building, checking a print and taking a model apart, through the real window.
#include "app/overlay/panels.h"
#include "app/overlay/theme.h"
#include "tests/support/boxes.h"
#include "tests/window/desktop.h"

namespace durer::test {
namespace {

// This region is in the side panel.
constexpr ivec2 kGoInside{70, 205};
constexpr ivec2 kCheckMesh{270, 205};
constexpr ivec2 kPartsSection{70, 245};
constexpr ivec2 kRenderingSection{70, 353};
constexpr int kPanelEnd = 350;

constexpr Rgba kUnlitGreen = pack_rgba(0, 204, 0);
constexpr Rgba kUnlitBlue = pack_rgba(0, 0, 204);

struct Patch {
  int count = 0;
  ivec2 low{std::numeric_limits<int>::max()};
  ivec2 high{0};

  [[nodiscard]] ivec2 middle() const { return (low + high) / 2; }
};

/// The pixels of about that colour, from a column on, and below the axes.
Patch patch_of(const Image& image, Rgba colour, int first_column = kPanelEnd) {
  Patch patch;
  for (int y = 104; y < image.height(); ++y) {
    for (int x = first_column; x < image.width(); ++x) {
      if (distance(image.at(x, y), colour) < 12)
        patch = {patch.count + 1, glm::min(patch.low, {x, y}), glm::max(patch.high, {x, y})};
    }
  }
  return patch;
}

bool comes_to_hold(const Desktop& desktop, Rgba colour, int min_value, int max_value = 1'000'000) {
  return desktop.comes_to_show([&](const Image& image) {
    const int count = patch_of(image, colour).count;
    return count >= min_value && count <= max_value;
  });
}

}  // namespace

TEST_CASE("Go inside stands in a room whose walls stop a walk, and saved views play as a tour in the next run") {
  const Folder home;
  // Green outside, and lined with blue.
  const std::string house = home.write(
      "house.obj", box_text(dvec3(-0.01), {4.01, 2.51, 4.01}, "0 1 0") + box_text(dvec3(0), {4, 2.5, 4}, "0 0 1"));
  constexpr int kNearlyAll = 200'000;
  {
    const Desktop desktop({house, "--mode=unlit"}, {800, 600}, &home);
    REQUIRE(comes_to_hold(desktop, kUnlitGreen, 20'000));
    const Patch outside = patch_of(desktop.settled(), kUnlitGreen, 0);
    CHECK((outside.low.x > kPanelEnd && outside.high.x < 799));
    desktop.press("v");
    desktop.click(kGoInside);
    REQUIRE(comes_to_hold(desktop, kUnlitBlue, kNearlyAll));
    desktop.set_key("Shift_L", true);
    desktop.set_key("w", true);
    std::this_thread::sleep_for(std::chrono::milliseconds(1500));  // This is long enough to cross the room twice.
    desktop.set_key("w", false);
    desktop.set_key("Shift_L", false);
    CHECK(patch_of(desktop.settled(), kUnlitBlue).count > kNearlyAll);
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
  CHECK(patch_of(desktop.settled(), open_edge).count == 0);
  desktop.click(kCheckMesh);
  CHECK(comes_to_hold(desktop, open_edge, 100));
  home.write("print.obj", whole);
  CHECK(comes_to_hold(desktop, open_edge, 0, 0));
}

TEST_CASE("a part is outlined when clicked, stays shown when its name is double-clicked, and moves away with Explode") {
  const Folder home;
  const Desktop desktop({home.write("two.obj", "o A\n" + box_text(dvec3(0), dvec3(1), "0 1 0") + "o B\n" +
                                                   box_text({1, 0, 0}, {2, 1, 1}, "0 0 1")),
                         "--mode=unlit", "--camera-position=1,3,12", "--camera-focal-point=-1.5,1.5,0"},
                        {800, 600}, &home);
  REQUIRE(comes_to_hold(desktop, kUnlitBlue, 3000));
  const Patch part = patch_of(desktop.settled(), kUnlitGreen);
  desktop.click(part.middle());
  CHECK(desktop.comes_to_show([&](const Image& image) {
    return std::any_of(image.row(part.middle().y) + part.low.x - 2, image.row(part.middle().y) + part.low.x + 6,
                       [](Rgba pixel) { return pixel == theme::kAccent; });
  }));
  desktop.press("Escape");
  REQUIRE(comes_to_hold(desktop, theme::kAccent, 0, 0));

  desktop.click(kPartsSection);
  static_cast<void>(desktop.settled());
  for (int click = 0; click < 2; ++click) desktop.click({100, 361});  // This is the part's name.
  CHECK(patch_of(desktop.settled(), kUnlitGreen).count == part.count);
  desktop.click({215, 305});  // This is the middle of the slider.
  CHECK(desktop.comes_to_show([](const Image& image) {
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
    desktop.set_key("Shift_L", true);
    desktop.press("F12");
    desktop.set_key("Shift_L", false);
    REQUIRE(eventually([&] { return std::filesystem::exists(home.path(name)); }));
    return count_where(decode_image(home.read(name)), [](Rgba pixel) {
      return channel_of(pixel, 0) == 0 && channel_of(pixel, 3) > 30 && channel_of(pixel, 3) < 250;
    });
  };
  CHECK(shadow_in("a_001.png") == 0);
  desktop.click(kRenderingSection);
  static_cast<void>(desktop.settled());
  desktop.click({170, 413});  // This is the Ground button.
  CHECK(shadow_in("a_002.png") > 5000);
}

}  // namespace durer::test
