// A vector for large arrays. It is aligned for SIMD, and resize() does not zero it, so that the threads that fill it
// are the first to touch its pages.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

namespace durer {

inline constexpr std::size_t kCacheLine = 64;

/// Operating system calls for large buffers. Either hook may be null.
struct MemoryHooks {
  using Hook = void (*)(void* memory, std::size_t bytes);
  /// Receives each buffer of 2 MiB or more before it is first touched. Such buffers are aligned to 2 MiB.
  Hook prepare = nullptr;
  /// Returns the whole pages within a range to the system. Their contents are lost.
  Hook discard = nullptr;
};
/// Installs the hooks. Call this before any other thread starts.
void set_memory_hooks(const MemoryHooks& hooks);

void discard_bulk(void* memory, std::size_t bytes);
void* allocate_bulk(std::size_t bytes);
void free_bulk(void* memory, std::size_t bytes) noexcept;

template <class T>
struct BulkAllocator {
  using value_type = T;

  using propagate_on_container_move_assignment = std::true_type;
  using propagate_on_container_swap = std::true_type;

  BulkAllocator() = default;
  template <class U>
  BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(count == lent_count ? const_cast<void*>(lent.get()) : allocate_bulk(count * sizeof(T)));
  }
  void deallocate(T* memory, std::size_t count) {
    if (memory != lent.get()) free_bulk(memory, count * sizeof(T));
  }
  [[nodiscard]] BulkAllocator select_on_container_copy_construction() const { return {}; }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class First, class... Rest>
  void construct(U* place, First&& first, Rest&&... rest) {
    ::new (static_cast<void*>(place)) U(std::forward<First>(first), std::forward<Rest>(rest)...);
  }
  bool operator==(const BulkAllocator& other) const { return lent == other.lent; }

  /// The external memory of a buffer that borrowed() made, or null.
  std::shared_ptr<const void> lent;
  std::size_t lent_count = SIZE_MAX;
};

template <class T>
using Buffer = std::vector<T, BulkAllocator<T>>;

/// Returns a buffer that refers to external memory, such as a mapped file. It must not be modified, but a copy may be.
template <class T>
Buffer<T> borrowed(const std::shared_ptr<const void>& values, std::size_t count) {
  static_assert(std::is_trivial_v<T>, "or making the buffer would write to them");
  BulkAllocator<T> allocator;
  allocator.lent = values;
  allocator.lent_count = count;
  return Buffer<T>(count, allocator);
}

/// Returns the pages of a range that will not be read again to the system. The other values stay valid.
template <class T>
void discard(Buffer<T>& buffer, std::size_t begin = 0, std::size_t end = SIZE_MAX) {
  end = std::min(end, buffer.size());
  if (begin < end) discard_bulk(&buffer[begin], (end - begin) * sizeof(T));
}

/// Frees a container's memory, which clear() does not.
template <class Container>
void release(Container& container) {
  Container().swap(container);
}

}  // namespace durer
