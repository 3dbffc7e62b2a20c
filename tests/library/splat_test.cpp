#include <doctest/doctest.h>
#include <durer/durer.h>

#include <filesystem>

#include "tests/support/folder.h"

namespace {

TEST_CASE("the library draws Gaussian splats where an object's transform puts them") {
  // This is one opaque green splat at the origin, with a deviation of 0.125.
  const std::string deviation("\0\0\0\x3E", 4);
  const durer::test::Folder folder;
  folder.write("a.splat", std::string(12, '\0') + deviation + deviation + deviation +
                              std::string("\0\xFF\0\xFF\xFF\x80\x80\x80", 8));
  durer::Scene scene;
  scene.camera.position = {0, 0, 4};
  scene.objects.push_back(
      {.mesh = durer::Mesh::load(folder.path("a.splat")), .transform = durer::translation({-0.5F, 0, 0})});
  constexpr size_t kSide = 90;
  std::vector<std::uint32_t> pixels(kSide * kSide);
  durer::Renderer(2).render(scene, {pixels.data(), kSide, kSide});
  const auto green_at = [&](size_t x) { return pixels[kSide / 2 * kSide + x] >> 8 & 255; };
  CHECK(green_at(29) > 240);
  // One deviation from the centre, alpha is about 0.6.
  CHECK((green_at(33) > 130 && green_at(33) < 180));
  CHECK(green_at(60) == 0);
}

}  // namespace
