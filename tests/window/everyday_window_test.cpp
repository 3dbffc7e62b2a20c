// The everyday flows, through the real window.
#include "app/overlay/theme.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "tests/window/desktop.h"
#include "tests/window/patches.h"

namespace durer::test {
namespace {

/// A cube from -1 to 1 of one colour, named Cube.
std::string cube_of(const std::string& colour) {
  std::string text = "o Cube\n";
  for (int i = 0; i < 8; ++i)
    text += std::string(i & 1 ? "v 1" : "v -1") + (i & 2 ? " 1" : " -1") + (i & 4 ? " 1 " : " -1 ") + colour + "\n";
  return text + "f 1 3 4 2\nf 5 6 8 7\nf 1 2 6 5\nf 3 7 8 4\nf 1 5 7 3\nf 2 4 8 6\n";
}

}  // namespace

TEST_CASE("a file whose path is in other scripts opens by a drop") {
  const Folder folder;
  const Desktop desktop({"--mode=unlit"});
  const std::string name = "\xE7\xAB\x8B\xE6\x96\xB9\xE4\xBD\x93 t\xC3\xBCr.obj";
  desktop.drop({folder.write("\xD0\xBF\xD0\xB0\xD0\xBF\xD0\xBA\xD0\xB0/" + name, cube_of("0 1 0"))});
  CHECK(comes_to_hold(desktop, kUnlitGreen, 30'000));
  CHECK(eventually([&] { return desktop.title() == name + " - Durer"; }));
  if (const char* path = std::getenv("DURER_SCREENSHOT")) write_file(path, encode_png(desktop.settled().view()));
}

TEST_CASE("Ctrl+O uses the system's dialog, or the built-in list where there is none") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", cube_of("0 1 0")), "--mode=unlit"}, {800, 600}, &home);
  home.write("b.obj", cube_of("0 0 1"));
  REQUIRE(comes_to_hold(desktop, kUnlitGreen, 30'000));
  desktop.press_with_control("o");
  REQUIRE(desktop.comes_to_say("b.obj"));
  static_cast<void>(desktop.settled());
  for (const char* key : {"End", "b", "period", "o", "b", "j", "Return"}) desktop.press(key);
  CHECK(comes_to_hold(desktop, kUnlitBlue, 30'000));

  std::filesystem::permissions(home.write("zenity", "#!/bin/sh\necho " + home.name("a.obj") + "\n"),
                               std::filesystem::perms::owner_all);
  desktop.press_with_control("o");
  CHECK(comes_to_hold(desktop, kUnlitGreen, 30'000));
  desktop.press("Next");
  CHECK(comes_to_hold(desktop, kUnlitBlue, 30'000));
}

TEST_CASE("the window watches, cuts, picks, measures and saves") {
  const Folder home;
  const Desktop desktop({home.write("a.obj", cube_of("0 1 0")), "--mode=unlit", "--watch"}, {800, 600}, &home);
  REQUIRE(comes_to_hold(desktop, kUnlitGreen, 30'000));
  home.write("a.obj", cube_of("0 0 1.0"));
  CHECK(comes_to_hold(desktop, kUnlitBlue, 30'000));
  desktop.press("x");
  CHECK(comes_to_hold(desktop, pack_rgba(linear_to_srgb(vec3(0.72F, 0.20F, 0.07F))), 20'000));
  CHECK(patch_of(desktop.settled_view(), theme::kAccent).count == 0);
  desktop.click("Viewport");
  CHECK(comes_to_hold(desktop, theme::kAccent, 20));
  desktop.press("m");
  desktop.click("Viewport", {0.4F, 0.4F});
  desktop.click("Viewport", {0.6F, 0.6F});
  CHECK(comes_to_hold(desktop, theme::kAccent, 500));  // This is the distance's label.
  desktop.press("F12");
  REQUIRE(eventually([&] { return std::filesystem::exists(home.path("a_001.png")); }));
  CHECK(decode_image(home.read("a_001.png")).size() == desktop.view().size());
}

TEST_CASE("the window's size and settings are remembered, but not by a headless call") {
  const Folder home;
  const std::string model = home.write("a.obj", cube_of("0 1 0"));
  const auto headless = [&] {
    return Process({durer_program(), model, "--resolution=64,64", "--output=-"}, {"XDG_CONFIG_HOME=" + home.name("")})
        .wait();
  };
  const std::string plain = headless().out;
  home.write("durer/settings.json", "{\"version\": 1, \"gri");
  CHECK(headless().err.empty());
  {
    Desktop desktop({model}, {800, 600}, &home);
    REQUIRE(eventually([&] { return desktop.title() == "a.obj - Durer"; }));
    CHECK(contains(desktop.program().err(), "settings are damaged"));
    desktop.resize({700, 500});
    desktop.press("g");
    REQUIRE(desktop.comes_to_show([](const Image& image) { return image.width() == 700; }));
    static_cast<void>(desktop.settled());
    CHECK(desktop.program().terminate().status == 0);
  }
  CHECK(contains(home.read("durer/settings.json"), "\"grid\": true"));
  CHECK(contains(home.read("durer/settings.json"), model));
  CHECK(Desktop({}, {0, 0}, &home).screenshot().size() == ivec2(700, 500));
  CHECK(headless().out == plain);
}

TEST_CASE("a traced mode refines in the window to the headless image, and F2 bakes into the cache") {
  const Folder home;
  const std::vector<std::string> flags{home.write("a.obj", cube_of("1 1 1")), "--ground", "--mode=pathtrace",
                                       "--samples=4", "--camera-position=4,3,6"};
  const Desktop desktop(flags, {320, 240}, &home);
  std::vector<std::string> headless = flags;
  headless.insert(headless.end(), {"--resolution=320,240", "--output=-"});
  const Image wanted = decode_image(run_durer(headless).out);
  desktop.press("Tab");
  CHECK(desktop.comes_to_show([&](const Image& image) { return count_differing(image, wanted) == 0; }));
  desktop.press("F2");
  CHECK(eventually([&] { return std::filesystem::exists(home.path("durer/bakes")); }));
}

}  // namespace durer::test
