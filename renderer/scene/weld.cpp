#include "renderer/scene/weld.h"

#include <hwy/cache_control.h>

#include <array>
#include <cstring>

namespace durer {
namespace {

uint64_t hash_of(const vec3& position) {
  const vec3 without_negative_zero = position + 0.0F;
  std::array<uint32_t, 3> bits{};
  std::memcpy(bits.data(), &without_negative_zero, sizeof bits);
  uint64_t hash = 0;
  for (const uint32_t word : bits) hash = (hash ^ hash >> 29 ^ word) * 0x9E3779B97F4A7C15ULL;
  return hash;
}

}  // namespace

Buffer<uint32_t> first_equal_positions(std::span<const vec3> positions) {
  constexpr uint32_t kEmpty = 0xFFFFFFFF;
  constexpr size_t kLookAhead = 16;
  int bits = 4;
  while ((size_t{1} << bits) < 2 * positions.size()) ++bits;
  Buffer<uint32_t> slots(size_t{1} << bits, kEmpty);
  Buffer<uint32_t> first(positions.size());
  for (uint32_t i = 0; i < positions.size(); ++i) {
    if (i + kLookAhead < positions.size()) hwy::Prefetch(&slots[hash_of(positions[i + kLookAhead]) >> (64 - bits)]);
    size_t slot = hash_of(positions[i]) >> (64 - bits);
    while (slots[slot] != kEmpty && positions[slots[slot]] != positions[i]) slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] == kEmpty) slots[slot] = i;
    first[i] = slots[slot];
  }
  return first;
}

}  // namespace durer
