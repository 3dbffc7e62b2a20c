#include <cstdlib>

#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "tests/support/scenes.h"

// Sanitizers bring their own operator new.
#if !defined(DURER_SANITIZED) && !defined(_WIN32)

namespace {
std::atomic<long> allocations{0};

void* counted_allocation(std::size_t size, std::size_t alignment) {
  ++allocations;
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(alignment, sizeof(void*)), std::max<std::size_t>(size, 1)) != 0)
    throw std::bad_alloc();
  return memory;
}
}  // namespace

void* operator new(std::size_t size) { return counted_allocation(size, alignof(std::max_align_t)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return counted_allocation(size, static_cast<std::size_t>(alignment));
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }

namespace durer::test {

TEST_CASE("a steady frame allocates nothing") {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, dvec3(0), 1, 60);
  add_quad(triangles, {-50, -1, 50}, {100, 0, 0}, {0, 0, -100});
  Material material;
  material.diffuse_map = map_of(four_colours());
  const RenderRequest request =
      request_of(model_of(triangles, {material}), {.position = {0, 1, 4}}, {400, 300}, find_mode("textured"));
  ThreadPool one(1);  // With more threads, a thread's first tile could fall in any frame.
  Renderer renderer(one);
  Image image;
  const long at_first = allocations;
  renderer.render(request, image);
  const long warmed = allocations;
  renderer.render(request, image);
  const long steady = allocations;
  CHECK(warmed > at_first);
  CHECK(steady == warmed);
}

}  // namespace durer::test

#else
#include "tests/support/basics.h"
SKIPPED_TEST_CASE("a steady frame allocates nothing")
#endif
