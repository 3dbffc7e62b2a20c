// A vector for bulk data: aligned for SIMD, and not zeroed by resize(), so that the threads
// that fill it are the first to touch its pages.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace durer {

inline constexpr std::size_t kCacheLine = 64;

/// Is shown each buffer of 2 MiB or more before it is first touched. Such buffers are aligned to 2 MiB.
using LargeBufferHook = void (*)(void* memory, std::size_t bytes);
void set_large_buffer_hook(LargeBufferHook hook);

void* allocate_bulk(std::size_t bytes);
void free_bulk(void* memory, std::size_t bytes) noexcept;

template <class T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <class U>
  BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_bulk(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { free_bulk(memory, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class First, class... Rest>
  void construct(U* place, First&& first, Rest&&... rest) {
    ::new (static_cast<void*>(place)) U(std::forward<First>(first), std::forward<Rest>(rest)...);
  }
  bool operator==(const BulkAllocator& /*other*/) const { return true; }
};

template <class T>
using Buffer = std::vector<T, BulkAllocator<T>>;

/// Gives the memory back, which clear() does not.
template <class Container>
void release(Container& container) {
  Container().swap(container);
}

}  // namespace durer
