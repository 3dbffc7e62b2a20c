#include "tests/support/basics.h"

#include <algorithm>

#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "renderer/core/simd.h"

namespace durer::test {

ThreadPool& pool() {
  static ThreadPool shared(2);
  return shared;
}

void for_each_simd_target(const std::function<void()>& body) {
  for (const std::string& target : simd_targets()) {
    CAPTURE(target);
    REQUIRE(use_simd_target(target));
    REQUIRE(current_simd_target() == target);
    body();
  }
  use_simd_target("auto");
}

uint64_t Random::bits() {
  uint64_t z = state_ += 0x9E3779B97F4A7C15ULL;
  z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9ULL;
  z = (z ^ z >> 27) * 0x94D049BB133111EBULL;
  return z ^ z >> 31;
}

dvec3 Random::in_cube(double half_side) { return dvec3{between(-1, 1), between(-1, 1), between(-1, 1)} * half_side; }

dvec3 Random::direction() {
  const double z = between(-1, 1);
  const double angle = between(0, 2 * kPi);
  return {std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z};
}

int distance(Rgba a, Rgba b) {
  int largest = 0;
  for (int c = 0; c < 4; ++c)
    largest = std::max(largest, std::abs(static_cast<int>(channel_of(a, c) - channel_of(b, c))));
  return largest;
}

int count_differing(const Image& a, const Image& b, int tolerance) {
  if (a.size() != b.size()) return std::max(a.width() * a.height(), b.width() * b.height());
  int count = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) count += distance(a.at(x, y), b.at(x, y)) > tolerance ? 1 : 0;
  }
  return count;
}

int count_where(const Image& image, const std::function<bool(Rgba)>& test) {
  int count = 0;
  for (int y = 0; y < image.height(); ++y)
    count += static_cast<int>(std::count_if(image.row(y), image.row(y) + image.width(), test));
  return count;
}

Image decode_image(const std::string& bytes) {
  const DecodedImage decoded = read_image(*open_memory(bytes), "picture", Progress());
  Image image(decoded.view.size());
  for (int y = 0; y < image.height(); ++y) std::copy_n(decoded.view.row(y), image.width(), image.row(y));
  return image;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return {};
}

}  // namespace durer::test
