// Sinks receive the fragments that scan conversion produces, either a packet or a pixel at a time.
#if defined(DURER_RASTER_SINKS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_SINKS_INL_H
#undef DURER_RASTER_SINKS_INL_H
#else
#define DURER_RASTER_SINKS_INL_H
#endif

#include <algorithm>

#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// The depth test and depth write of opaque surfaces.
struct OpaqueSink {
  static constexpr bool kNeedsOrder = false;
  VisibilityBuffer* visible;

  HWY_INLINE void packet(std::ptrdiff_t offset, Mask covered, Floats depth, Ints id) const {
    const Floats old_depth = load(&visible->depth[offset]);
    const Floats old_id = bits_as_float(load(&visible->ids[offset]));
    const Mask nearer = And(covered, depth > old_depth);
    store(select(nearer, depth, old_depth), &visible->depth[offset]);
    store(bits_as_int(select(nearer, bits_as_float(id), old_id)), &visible->ids[offset]);
  }

  HWY_INLINE void pixel(int offset, float depth, uint32_t id) const {
    // The result of the depth test is unpredictable, so there is no branch.
    const float old_depth = visible->depth[offset];
    const uint32_t nearer = 0U - static_cast<uint32_t>(depth > old_depth);
    visible->depth[offset] = std::max(old_depth, depth);
    visible->ids[offset] ^= (visible->ids[offset] ^ id) & nearer;
  }
};

/// Queues fragments for settle_fragments(). Neighbouring triangles share a packet if they do not overlap. With
/// `kPaints`, fragments stay in order and are not depth-tested.
template <bool kPaints>
struct PendingSink {
  static constexpr bool kNeedsOrder = kPaints;
  const Frame* frame;
  const DrawnSurface* surface;
  Tile* tile;

  void packet(std::ptrdiff_t offset, Mask covered, Floats depth, Ints id) const {
    const Mask nearer = kPaints ? covered : And(covered, depth > load(&tile->visible.depth[offset]));
    if (none(nearer)) return;
    const uint32_t source = reserve(static_cast<int>(offset), lane_bits(nearer));
    store_where(nearer, depth, &tile->pending.depth[source]);
    store_where(nearer, id, &tile->pending.ids[source]);
  }

  void pixel(int offset, float depth, uint32_t id) const {
    if (!kPaints && !(depth > tile->visible.depth[offset])) return;
    const int lane = offset % kLanes;
    const uint32_t source = reserve(offset - lane, 1U << lane) + lane;
    tile->pending.depth[source] = depth;
    tile->pending.ids[source] = id;
  }

  [[nodiscard]] uint32_t reserve(int offset, uint32_t lanes) const {
    PendingFragments& pending = tile->pending;
    uint16_t& latest = pending.latest[offset / kLanes];
    if (latest >= pending.count || pending.packets[latest].offset != offset ||
        (pending.packets[latest].lanes & lanes) != 0) {
      if (pending.count == PendingFragments::kCapacity / kLanes) settle_fragments(*frame, *surface, *tile);
      latest = static_cast<uint16_t>(pending.count++);
      pending.packets[latest] = {static_cast<uint16_t>(offset), 0, uint32_t{latest} * kLanes};
    }
    pending.packets[latest].lanes |= static_cast<uint16_t>(lanes);
    return pending.packets[latest].source;
  }
};

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
