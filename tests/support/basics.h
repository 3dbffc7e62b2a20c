// Helpers that nearly every test needs.
#pragma once

#include <doctest/doctest.h>

#include <functional>
#include <ostream>
#include <string>

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

/// Stands in for a test that this platform or build cannot compile, so that it is reported as skipped.
#define SKIPPED_TEST_CASE(name) \
  TEST_CASE((name)*doctest::skip()) {}

namespace durer::test {

/// Compares with a tolerance that is purely relative. By default doctest adds 1 to the magnitude, so that
/// epsilon(0.01) would accept an error of 11% on 0.1. For an absolute tolerance of e, add scale(1) to epsilon(e). The
/// tiny scale lets 0 equal 0.
inline doctest::Approx Approx(double expected) { return doctest::Approx(expected).scale(1e-30); }

ThreadPool& pool();

/// Runs `body` once for each instruction set that this processor has.
void for_each_simd_target(const std::function<void()>& body);

/// SplitMix64, so that a seed gives the same case with every standard library.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t bits();
  double between(double low, double high) { return low + (high - low) * static_cast<double>(bits() >> 11) * 0x1p-53; }
  /// The range includes both ends.
  int whole(int low, int high) { return low + static_cast<int>(bits() % static_cast<uint64_t>(high - low + 1)); }
  dvec3 in_cube(double half_side);
  dvec3 direction();

 private:
  uint64_t state_;
};

inline constexpr Rgba kMagenta = pack_rgba(255, 0, 255);
inline constexpr Rgba kRed = pack_rgba(255, 0, 0);
inline constexpr Rgba kGreen = pack_rgba(0, 255, 0);
inline constexpr Rgba kBlue = pack_rgba(0, 0, 255);
inline constexpr Rgba kYellow = pack_rgba(255, 255, 0);
inline constexpr Rgba kWhite = pack_rgba(255, 255, 255);

/// The largest difference in any channel.
int distance(Rgba a, Rgba b);
/// Counts the pixels that differ by more than `tolerance`. All of them count if the sizes differ.
int count_differing(const Image& a, const Image& b, int tolerance = 0);
int count_where(const Image& image, const std::function<bool(Rgba)>& test);
Image decode_image(const std::string& bytes);

inline bool contains(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

/// Returns the text of what `action` throws, or an empty string if it throws nothing.
std::string error_of(const std::function<void()>& action);

}  // namespace durer::test
