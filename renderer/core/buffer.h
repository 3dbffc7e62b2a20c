// A vector for bulk data: aligned for SIMD, and not zeroed by resize(), so that the threads
// that fill it are the first to touch its pages.
#pragma once

#include <cstddef>
#include <new>
#include <utility>
#include <vector>

namespace durer {

inline constexpr std::size_t kCacheLine = 64;

template <class T>
struct BulkAllocator {
  using value_type = T;

  BulkAllocator() = default;
  template <class U>
  BulkAllocator(const BulkAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kAlignment); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  template <class U, class First, class... Rest>
  void construct(U* place, First&& first, Rest&&... rest) {
    ::new (static_cast<void*>(place)) U(std::forward<First>(first), std::forward<Rest>(rest)...);
  }
  bool operator==(const BulkAllocator& /*other*/) const { return true; }

 private:
  static constexpr std::align_val_t kAlignment{kCacheLine};
};

template <class T>
using Buffer = std::vector<T, BulkAllocator<T>>;

/// Gives the memory back, which clear() does not.
template <class Container>
void release(Container& container) {
  Container().swap(container);
}

}  // namespace durer
