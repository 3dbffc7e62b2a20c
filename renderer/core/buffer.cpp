#include "renderer/core/buffer.h"

namespace durer {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

MemoryHooks g_memory_hooks;

std::align_val_t alignment_for(std::size_t bytes) {
  return std::align_val_t{bytes >= kHugePage ? kHugePage : kCacheLine};
}

}  // namespace

void set_memory_hooks(const MemoryHooks& hooks) { g_memory_hooks = hooks; }

void discard_bulk(void* memory, std::size_t bytes) {
  if (g_memory_hooks.discard != nullptr) g_memory_hooks.discard(memory, bytes);
}

void* allocate_bulk(std::size_t bytes) {
  void* memory = ::operator new(bytes, alignment_for(bytes));
  if (g_memory_hooks.prepare != nullptr && bytes >= kHugePage) g_memory_hooks.prepare(memory, bytes);
  return memory;
}

void free_bulk(void* memory, std::size_t bytes) noexcept { ::operator delete(memory, alignment_for(bytes)); }

}  // namespace durer
