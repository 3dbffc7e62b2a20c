#include "renderer/mesh/weld.h"

#include <hwy/cache_control.h>

namespace durer {
namespace {

constexpr uint32_t kEmptySlot = 0xFFFFFFFF;
/// Slots are prefetched this many positions ahead, which hides the memory latency.
constexpr size_t kLookAhead = 16;

int slot_bits_for(size_t count) {
  int bits = 4;
  while ((size_t{1} << bits) < count + count / 2) ++bits;
  return bits;
}

/// Returns the slot that holds a position equal to wanted[i], or the empty slot where it belongs.
uint32_t& slot_for(std::span<const vec3> wanted, size_t i, const vec3* known, Buffer<uint32_t>& slots, int bits) {
  if (i + kLookAhead < wanted.size()) hwy::Prefetch(&slots[hash_of_position(wanted[i + kLookAhead]) >> (64 - bits)]);
  size_t slot = hash_of_position(wanted[i]) >> (64 - bits);
  while (slots[slot] != kEmptySlot && known[slots[slot]] != wanted[i]) slot = (slot + 1) & (slots.size() - 1);
  return slots[slot];
}

}  // namespace

Buffer<uint32_t> first_equal_positions(std::span<const vec3> positions) {
  const int bits = slot_bits_for(positions.size() + positions.size() / 4);
  Buffer<uint32_t> slots(size_t{1} << bits, kEmptySlot);
  Buffer<uint32_t> first(positions.size());
  for (uint32_t i = 0; i < positions.size(); ++i) {
    uint32_t& slot = slot_for(positions, i, positions.data(), slots, bits);
    first[i] = slot = std::min(slot, i);
  }
  return first;
}

void Welder::grow(const Buffer<vec3>& distinct, size_t wanted) {
  if (slot_bits_for(wanted) <= bits_) return;
  bits_ = slot_bits_for(std::max(wanted, distinct.capacity()));
  release(slots_);
  slots_.assign(size_t{1} << bits_, kEmptySlot);
  for (uint32_t i = 0; i < distinct.size(); ++i) slot_for(distinct, i, distinct.data(), slots_, bits_) = i;
}

void Welder::add(std::span<const vec3> positions, Buffer<vec3>& distinct, uint32_t* indices) {
  grow(distinct, distinct.size() + positions.size());
  for (size_t i = 0; i < positions.size(); ++i) {
    uint32_t& slot = slot_for(positions, i, distinct.data(), slots_, bits_);
    if (slot == kEmptySlot) {
      slot = static_cast<uint32_t>(distinct.size());
      distinct.push_back(positions[i]);
    }
    indices[i] = slot;
  }
}

}  // namespace durer
