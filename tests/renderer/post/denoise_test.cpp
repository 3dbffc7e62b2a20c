#include "renderer/post/denoise.h"

#include "tests/support/basics.h"

namespace durer::test {
namespace {

TEST_CASE("the denoiser removes a freak sample, and keeps a spot that every sample saw") {
  constexpr int kSamples = 16;
  constexpr int kSide = 48;
  constexpr ivec2 kFreak(12, 20);
  constexpr ivec2 kSpot(36, 20);
  Plane<SampleSums> sums;
  sums.resize({kSide, kSide});
  for (int y = 0; y < kSide; ++y) {
    for (int x = 0; x < kSide; ++x) {
      SampleSums& pixel = sums.at(x, y) = {};
      for (int sample = 0; sample < kSamples; ++sample) {
        const float usual = sample % 2 == 0 ? 0.25F : 0.75F;
        const float light = ivec2(x, y) == kFreak && sample == 0 ? 5000 : ivec2(x, y) == kSpot ? 50 : usual;
        pixel.light += light;
        pixel.coverage += 1;
        pixel.brightness_squared += 9 * light * light;
        pixel.albedo += 1;
        pixel.normal += vec3(0, 0, 1);
        pixel.position += vec3(x, y, 0);
      }
    }
  }
  LinearImage image;
  for (Plane<float>& plane : image) plane.resize(sums.size());
  Denoiser(pool()).smooth(sums, kSamples, image, nullptr);
  for (int x = 0; x < kSide / 2; ++x) CHECK(image[1].at(x, kFreak.y) == Approx(0.5).epsilon(0.1));
  CHECK(image[1].at(kSpot.x, kSpot.y) > 40);
}

}  // namespace
}  // namespace durer::test
