#include "renderer/core/buffer.h"

#include <atomic>

namespace durer {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

std::atomic<LargeBufferHook> large_buffer_hook{nullptr};

std::align_val_t alignment_for(std::size_t bytes) {
  return std::align_val_t{bytes >= kHugePage ? kHugePage : kCacheLine};
}

}  // namespace

void set_large_buffer_hook(LargeBufferHook hook) { large_buffer_hook = hook; }

void* allocate_bulk(std::size_t bytes) {
  void* memory = ::operator new(bytes, alignment_for(bytes));
  if (const LargeBufferHook hook = large_buffer_hook; hook != nullptr && bytes >= kHugePage) hook(memory, bytes);
  return memory;
}

void free_bulk(void* memory, std::size_t bytes) noexcept { ::operator delete(memory, alignment_for(bytes)); }

}  // namespace durer
