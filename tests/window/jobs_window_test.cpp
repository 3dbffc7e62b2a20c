// Four users' jobs, from start to end, through the real window.
#include <doctest/doctest.h>
#include "app/overlay/theme.h"
#include "formats/image/image_writer.h"
#include "renderer/material/palettes.h"
#include "tests/support/boxes.h"
#include "tests/support/plates.h"
#include "tests/window/patches.h"

namespace durer::test {
namespace {

constexpr ivec2 kJobWindow{1100, 760};

void choose(const Desktop& desktop, const char* list, const char* entry) {
  desktop.click(list);
  desktop.click(entry);
}

bool comes_to_exist(const Folder& folder, const char* name) {
  return eventually([&] { return std::filesystem::exists(folder.path(name)); });
}

}  // namespace

TEST_CASE("an engineer measures a hole in a plate with feature edges, and the screenshot and the render show it") {
  const Folder home;
  REQUIRE(run_durer({home.write("plate.obj", plate_text(20, 5, 10)), "--export=" + home.name("plate.stl")}).status ==
          0);
  const Desktop desktop(
      {home.name("plate.stl"), "--units=mm", "--mode=unlit", "--axis=false", "--background-color=1,1,1"}, kJobWindow,
      &home);
  REQUIRE(eventually([&] { return desktop.title() == "plate.stl - Durer"; }));
  choose(desktop, "Standard views", "Top");
  CHECK(desktop.view_comes_to_show([](const Image& view) {
    return count_where(view, [](Rgba pixel) { return channel_of(pixel, 1) < 140; }) > 1500;
  }));
  choose(desktop, "Measure", "Diameter");
  REQUIRE(desktop.comes_to_say("Click the wall or the rim"));
  static_cast<void>(desktop.settled());
  desktop.click("Viewport", {0.5F, 0.27F});
  CHECK(desktop.comes_to_say("\xC3\x98 20 mm"));
  desktop.click("Edge");
  REQUIRE(desktop.comes_to_say("Click next to an edge"));
  desktop.click("Viewport", {0.5F, 0.1F});
  CHECK(desktop.comes_to_say("\"40 mm"));
  desktop.press("F12");
  REQUIRE(comes_to_exist(home, "plate_001.png"));
  desktop.press_with_shift("F12");
  REQUIRE(comes_to_exist(home, "plate_002.png"));
  for (const char* name : {"plate_001.png", "plate_002.png"})
    CHECK(patch_of(decode_image(home.read(name)), theme::kAccent).count > 1500);
}

TEST_CASE("a hobbyist checks a print, compares it with another version, converts its units and exports it") {
  const Folder home;
  const Desktop desktop({home.write("v2.obj", box_text(dvec3(-1), dvec3(1)))}, kJobWindow, &home);
  choose(desktop, "File units", "in");
  REQUIRE(desktop.comes_to_say("8 in\xC2\xB3"));  // The next list is disabled until the units are known.
  choose(desktop, "Convert to", "mm");
  CHECK(desktop.comes_to_say("131097 mm\xC2\xB3"));
  desktop.click("Check mesh");
  CHECK(desktop.comes_to_say("ready to print"));
  desktop.click("Close Mesh check");
  desktop.click("Compare");
  REQUIRE(desktop.comes_to_say("Drop the model to compare"));
  desktop.drop({home.write("old/v1.obj", box_text(dvec3(-1.5), dvec3(1.5)))});
  CHECK(desktop.comes_to_say("\"12.7 mm"));
  CHECK(desktop.title() == "v2.obj - Durer");
  desktop.click("Close Compare");
  REQUIRE(eventually([&] { return !desktop.says("Reference") && !desktop.says("Updating"); }));
  choose(desktop, "Export", "STL");
  REQUIRE(comes_to_exist(home, "v2_001.stl"));
  CHECK(contains(run_durer({home.name("v2_001.stl"), "--info"}).out, "25.39999"));
}

TEST_CASE("an artist opens a material's texture with its UV layout, and looks at a channel") {
  const Folder home;
  constexpr Rgba kPaint = pack_rgba(200, 0, 100);
  home.write("paint.png", encode_png(Image({64, 32}, kPaint).view()));
  home.write("a.mtl", "newmtl Varnish\nKd 1 1 1\nmap_Kd paint.png\nPr 0.4\n");
  const Desktop desktop(
      {home.write(
          "a.obj",
          "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt .1 .1\nvt .9 .1\nvt .1 .9\nusemtl Varnish\nf 1/1 2/2 3/3\n")},
      kJobWindow, &home);
  choose(desktop, "Parts", "Materials");
  desktop.click("Varnish");
  CHECK(desktop.comes_to_say("64 \xC3\x97 32, paint.png"));
  desktop.click("Base colour");
  const auto lines_in = [&](const Image& view) {
    return count_where(view, [](Rgba pixel) {
      return channel_of(pixel, 1) > 130 && channel_of(pixel, 0) < 110 && channel_of(pixel, 2) > 160;
    });
  };
  CHECK(desktop.view_comes_to_show(
      [&](const Image& view) { return lines_in(view) > 1000 && patch_of(view, kPaint).count > 200'000; }));
  desktop.click("UV layout");
  CHECK(desktop.view_comes_to_show([&](const Image& view) { return lines_in(view) < 400; }));
  desktop.click("Close Texture");
  choose(desktop, "More modes", "Roughness");
  CHECK(comes_to_hold(desktop, pack_rgba(102, 102, 102), 50'000));
}

TEST_CASE("a surveyor clicks a point, and colours the cloud by height over a chosen range") {
  const Folder home;
  std::string table = "x y z classification\n";
  for (int i = 0; i < 10'000; ++i)
    table +=
        std::to_string(500'000 + i % 100) + " " + std::to_string(i / 100) + " " + std::to_string(i / 1000) + " 2\n";
  const Desktop desktop({home.write("site.xyz", table), "--mode=unlit", "--point-size=8"}, kJobWindow, &home);
  REQUIRE(eventually([&] { return desktop.title() == "site.xyz - Durer"; }));
  choose(desktop, "Standard views", "Top");
  choose(desktop, "Colour by", "Height");
  CHECK(comes_to_hold(desktop, colour_ramp().back(), 10'000, 60'000));
  const ivec2 maximum = desktop.place_of("Maximum");
  for (int click = 0; click < 2; ++click) desktop.click(maximum);
  static_cast<void>(desktop.settled());
  for (const char* key : {"1", "Return"}) desktop.press(key);
  CHECK(comes_to_hold(desktop, colour_ramp().back(), 200'000));
  desktop.click("Viewport");
  CHECK(desktop.comes_to_say("2, Ground"));
  CHECK(desktop.says("\"5000"));
}

}  // namespace durer::test
