// The real program in a real window.
#include <csignal>
#include <fstream>

#include "app/overlay/theme.h"
#include "renderer/core/text.h"
#include "tests/window/desktop.h"

namespace durer::test {
namespace {

std::string write_square(const Folder& folder, const std::string& name, const std::string& colour) {
  std::string text;
  for (const char* corner : {"-1 -1 0", "1 -1 0", "1 1 0", "-1 1 0"})
    text.append("v ").append(corner).append(" ").append(colour).append("\n");
  return folder.write(name, text + "f 1 2 3 4\n");
}

int count_of_channel(const Image& image, int channel) {
  return count_where(image, [=](Rgba p) {
    return channel_of(p, channel) > 90 && channel_of(p, (channel + 1) % 3) + channel_of(p, (channel + 2) % 3) < 100;
  });
}
int red(const Image& image) { return count_of_channel(image, 0); }
int green(const Image& image) { return count_of_channel(image, 1); }
int count_near(const Image& image, Rgba colour) {
  return count_where(image, [=](Rgba p) { return distance(p, colour) < 12; });
}

/// How often the process's threads have gone to sleep; it stands still while none of them wakes.
long wakings(int process) {
  long total = 0;
  for (const auto& thread : std::filesystem::directory_iterator("/proc/" + std::to_string(process) + "/task")) {
    std::ifstream status(thread.path() / "status");
    for (std::string line; std::getline(status, line);)
      total += contains(line, "ctxt_switches") ? std::stol(line.substr(line.find(':') + 1)) : 0;
  }
  return total;
}

const std::vector<std::string> kView{"--camera-position=3,3,5", "--camera-focal-point=0,0.5,0"};

void check_shows_output(const Desktop& desktop) {
  desktop.press("Tab");
  for (const ivec2 size : {ivec2(800, 600), ivec2(1003, 437)}) {
    desktop.resize(size);
    const std::string resolution = "--resolution=" + std::to_string(size.x) + "," + std::to_string(size.y);
    const Image expected = decode_image(run_durer({kView[0], kView[1], "--output=-", resolution}).out);
    CHECK(desktop.comes_to_show([&](const Image& image) { return count_differing(image, expected) == 0; }));
  }
}

}  // namespace

TEST_CASE("the window opens on the sample, takes a drop, and keeps the model when a drop fails") {
  const Folder folder;
  Desktop desktop({"--axis=false"});
  CHECK(eventually([&] { return contains(desktop.title(), "solid"); }));
  CHECK(red(desktop.settled()) < 1000);
  desktop.drop({write_square(folder, "t\xC3\xBCr 100% %s.obj", "1 0 0")});
  CHECK(desktop.comes_to_show([](const Image& image) { return red(image) > 50'000; }));
  CHECK(eventually([&] { return desktop.title() == "t\xC3\xBCr 100% %s.obj - Durer"; }));
  CHECK(count_near(desktop.settled(), theme::kError) == 0);

  desktop.drop({folder.write("%n%s.obj", "<html>")});
  CHECK(desktop.comes_to_show(
      [](const Image& image) { return count_near(image, theme::kError) > 50 && red(image) > 50'000; }));
  CHECK(contains(desktop.program().err(), "HTML"));
  desktop.drop({write_square(folder, "green.obj", "0 1 0")});
  CHECK(desktop.comes_to_show([](const Image& image) { return green(image) > 50'000 && red(image) == 0; }));
  CHECK(desktop.program().terminate().status == 0);
}

TEST_CASE("shown as a texture, as on macOS and Wayland, the image is the same") {
  check_shows_output(
      Desktop(kView, {800, 600}, nullptr, {"SDL_FRAMEBUFFER_ACCELERATION=software", "SDL_RENDER_DRIVER=software"}));
}

TEST_CASE("at rest the window shows exactly what --output writes, at any size, and then sleeps") {
  Desktop desktop(kView);
  check_shows_output(desktop);
#ifndef DURER_SANITIZED  // A sanitizer has threads of its own.
  CHECK(eventually([&] {
    const long before = wakings(desktop.program().id());
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    return before > 0 && wakings(desktop.program().id()) == before;
  }));
#endif
  std::ifstream maps("/proc/" + std::to_string(desktop.program().id()) + "/maps");
  const std::string libraries(std::istreambuf_iterator<char>(maps), {});
  CHECK(contains(libraries, "libX11"));
  CHECK_FALSE(contains(libraries, "libGL"));
}

TEST_CASE("a sleeping window quits on a signal that another of its threads receives") {
  Desktop desktop({});
  static_cast<void>(desktop.settled());
  // Linux offers a signal first to the thread whose id it was sent to.
  int thread = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator("/proc/" + std::to_string(desktop.program().id()) + "/task"))
    thread = std::stoi(entry.path().filename());
  REQUIRE(thread != desktop.program().id());
  REQUIRE(kill(thread, SIGTERM) == 0);
  REQUIRE(eventually([&] { return !desktop.program().is_running(); }));
  CHECK(desktop.program().wait().status == 0);
}

TEST_CASE("the mouse and keys move the camera, and the overlay's buttons work") {
  const Folder folder;
  Desktop desktop({write_square(folder, "red.obj", "1 0 0"), "--camera-position=0,0,9", "--axis=false"});
  REQUIRE(desktop.comes_to_show([](const Image& image) { return red(image) > 10'000; }));
  const int at_first = red(desktop.settled());
  desktop.set_key("w", true);
  CHECK(desktop.comes_to_show([&](const Image& image) { return red(image) > at_first * 1.1; }));
  desktop.set_key("w", false);

  const int flown = red(desktop.settled());
  desktop.click(desktop.place_of("Viewport"), 4);  // Button 4 is the wheel.
  CHECK(desktop.comes_to_show([&](const Image& image) { return red(image) > flown * 1.3; }));

  desktop.press("f");
  const int framed = red(desktop.settled());
  desktop.move_to({500, 300});
  desktop.set_button(1, true);
  desktop.move_to({680, 300});
  desktop.set_button(1, false);
  CHECK(desktop.comes_to_show([&](const Image& image) { return red(image) > 0 && red(image) < framed * 0.7; }));

  desktop.press("F3");
  CHECK(desktop.comes_to_show([](const Image& image) { return red(image) == 0; }));
  desktop.click("Textured");
  CHECK(desktop.comes_to_show([](const Image& image) { return red(image) > 0; }));
}

TEST_CASE("files dropped together make one scene") {
  const Folder folder;
  Desktop desktop({});
  desktop.press("Tab");
  desktop.drop({write_square(folder, "red.obj", "1 0 0"),
                folder.write("green.obj", "v 2 0 0 0 1 0\nv 4 0 0 0 1 0\nv 3 2 0 0 1 0\nf 1 2 3\n")});
  CHECK(desktop.comes_to_show([](const Image& image) { return red(image) > 5000 && green(image) > 5000; }));
}

TEST_CASE("the overlay is drawn at the screen's scale") {
  const auto accent_at = [](const char* scale) {
    return count_near(Desktop({scale}, {1280, 720}).settled(), theme::kAccent);
  };
  CHECK(accent_at("--ui-scale=2") == Approx(4 * accent_at("--ui-scale=1")).epsilon(0.25));
}

TEST_CASE("the window benchmark saves its last moving frame at the window's size") {
  const Folder folder;
  Desktop desktop({write_square(folder, "red.obj", "1 0 0"), "--window-benchmark=20",
                   "--save-moving-frame=" + folder.name("moving.png")});
  REQUIRE(desktop.program().wait().status == 0);
  const Image frame = decode_image(folder.read("moving.png"));
  CHECK(frame.size() == ivec2(800, 600));
  CHECK(red(frame) > 10'000);
}

}  // namespace durer::test
