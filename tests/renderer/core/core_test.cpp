#include <numeric>

#include "renderer/core/text.h"
#include "renderer/post/resample.h"
#include "tests/support/basics.h"

namespace durer::test {

TEST_CASE("the pool runs each task once, also in nested loops and for two callers at once") {
  ThreadPool threads(4);
  std::vector<std::atomic<int>> runs(size_t{2} * 50 * 50);
  const auto nested = [&](size_t caller, Priority priority) {
    threads.for_each(
        50,
        [&](size_t i, int /*worker*/) {
          threads.for_each(
              50, [&](size_t j, int /*worker*/) { ++runs[(caller * 50 + i) * 50 + j]; }, priority);
        },
        priority);
  };
  std::thread other(nested, 0, Priority::Background);
  nested(1, Priority::Frame);
  other.join();
  CHECK(std::all_of(runs.begin(), runs.end(), [](const std::atomic<int>& count) { return count == 1; }));
}

TEST_CASE("no two running tasks share a worker number") {
  ThreadPool threads(4);
  std::array<std::atomic<int>, 4> busy{};
  std::atomic<int> clashes{0};
  threads.for_each(2000, [&](size_t /*index*/, int worker) {
    clashes += busy.at(worker)++;
    std::this_thread::yield();
    --busy.at(worker);
  });
  CHECK(clashes == 0);
}

TEST_CASE("an exception in a task reaches the caller, and the pool goes on working") {
  const auto failing = [](size_t index, int /*worker*/) {
    if (index == 77) throw std::runtime_error("task 77");
  };
  CHECK(error_of([&] { pool().for_each(1000, failing); }) == "task 77");
  std::atomic<size_t> sum{0};
  pool().for_ranges(101, 7, [&](size_t begin, size_t end) { sum += end - begin; });
  CHECK(sum == 101);
}

TEST_CASE("a path's name comes back unchanged, even with half a surrogate pair") {
  CHECK(path_from_utf8("a\xC3\xBC\xE9\xBE\x8D\xF0\x9F\x90\x89").u16string() == u"a\u00FC\u9F8D\U0001F409");
  const std::array pieces{"a", "\xC3\xBC", "\xF0\x9F\x90\x89", "\xF4\x8F\xBF\xBF", "\xED\xA0\xBD", "_\xED\xB0\x89"};
  for (const std::string first : pieces) {
    for (const char* second : pieces) CHECK(utf8_of(path_from_utf8(first + second)) == first + second);
  }
  CHECK(printable(utf8_of(path_from_utf8("a\xFF.obj"))) == "a\xEF\xBF\xBD.obj");
}

TEST_CASE("text from a file is made safe to show") {
  CHECK(printable("a\x1B[2Jb\xFF\tc") == "a\xEF\xBF\xBD[2Jb\xEF\xBF\xBD c");
  CHECK(printable("\xC3\xBC\xC3\xBC\xC3\xBC", 2) == "\xC3\xBC\xC3\xBC...");
  CHECK_FALSE(is_utf8("\xC0\xAF"));
  CHECK_FALSE(is_utf8("\xED\xA0\x80"));
  for (const char32_t code : {0x7FU, 0x80U, 0x7FFU, 0x800U, 0xFFFFU, 0x10000U, 0x10FFFFU}) {
    std::string text;
    append_utf8(text, code);
    std::string_view rest = text;
    CHECK(take_code_point(rest) == code);
    CHECK(rest.empty());
  }
  CHECK(with_thousands(999) == "999");
  CHECK(with_thousands(10456968) == "10,456,968");
}

TEST_CASE("stretching a ramp gives a ramp") {
  Image ramp({50, 20});
  for (uint32_t i = 0; i < 50 * 20; ++i) ramp.at(int(i % 50), int(i / 50)) = pack_rgba(i % 50 * 5, i / 50 * 12, 7);
  Image expected({131, 47});
  for (int i = 0; i < 131 * 47; ++i) {
    const vec2 at =
        glm::clamp((vec2(i % 131, i / 131) + 0.5F) * vec2(50, 20) / vec2(131, 47) - 0.5F, vec2(0), vec2(49, 19));
    expected.at(i % 131, i / 131) = pack_rgba(vec3(at.x * 5, at.y * 12, 7) / 255.0F);
  }
  for_each_simd_target([&] {
    Image stretched({131, 47});
    resample(ramp, stretched.view(), {.end = stretched.size()}, ByteOrder::RedFirst, pool());
    CHECK(count_differing(stretched, expected, 1) == 0);

    // The target has no row padding. Only the area is written, with blue first.
    std::vector<Rgba> window(size_t{131} * 47, 0);
    resample(ramp, {window.data(), 131, 47, 131}, {{3, 5}, {130, 9}}, ByteOrder::BlueFirst, pool());
    CHECK(std::count(window.begin(), window.end(), 0) == 131 * 47 - 127 * 4);
    const Rgba last = stretched.at(129, 8);
    CHECK(window[8 * 131 + 129] == pack_rgba(channel_of(last, 2), channel_of(last, 1), channel_of(last, 0)));
  });
}

}  // namespace durer::test
