#include "renderer/post/resample.h"

#include "tests/support/basics.h"

namespace durer::test {

TEST_CASE("enlarging keeps flat colours exact, and adds no halo to an edge") {
  Image source({40, 20});
  for (int y = 0; y < 20; ++y) {
    for (int x = 0; x < 40; ++x) source.at(x, y) = x < 20 ? pack_rgba(50, 50, 50) : pack_rgba(200, 200, 200);
  }
  for_each_simd_target([&] {
    Image target({97, 53});
    resample(source, target.view(), {.end = target.size()}, ByteOrder::RedFirst, pool());
    for (int y = 0; y < 53; ++y) {
      CHECK(target.at(40, y) == source.at(0, 0));
      CHECK(target.at(56, y) == source.at(39, 0));
      for (int x = 1; x < 97; ++x) REQUIRE(channel_of(target.at(x, y), 0) >= channel_of(target.at(x - 1, y), 0));
    }
  });
}

TEST_CASE("a layer is composited as its colour plus the part of the target that shows through") {
  Random random(3);
  Image layer({37, 5});
  Image before({50, 9});
  before.fill(pack_rgba(200, 100, 40));
  for (int y = 0; y < 5; ++y) {
    for (int x = 0; x < 37; ++x) {
      const auto through = static_cast<uint32_t>(x % 3 == 0 ? 255 : random.whole(0, 255));
      layer.at(x, y) = pack_rgba(0, (255 - through) / 2, 255 - through, through);
    }
  }
  for_each_simd_target([&] {
    Image after = before;
    composite(layer, {6, 2}, after.view());
    for (int y = 0; y < 9; ++y) {
      for (int x = 0; x < 50; ++x) {
        const bool is_covered = x >= 6 && x < 43 && y >= 2 && y < 7;
        const Rgba top = is_covered ? layer.at(x - 6, y - 2) : pack_rgba(0, 0, 0, 255);
        for (int channel = 0; channel < 3; ++channel) {
          const double expected =
              channel_of(top, channel) + channel_of(before.at(x, y), channel) * channel_of(top, 3) / 255.0;
          // Fixed point loses up to a step by truncation, and half a step by rounding the fraction.
          REQUIRE(std::abs(channel_of(after.at(x, y), channel) - expected) < 1.5);
        }
      }
    }
  });
}

}  // namespace durer::test
