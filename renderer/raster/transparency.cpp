// Alpha-tested and alpha-blended surfaces. Alpha is evaluated during rasterisation, so that opaque texels occlude what
// lies behind them. Translucent fragments are sorted for each pixel, as in an A-buffer (Carpenter, 1984), so that
// intersecting surfaces blend correctly.
#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/transparency.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Inserts fragments by an insertion sort in every lane at once. A lane with depth 0 is empty. If all layers are full,
/// the farthest fragment is dropped.
void insert_into_layers(Layers& layers, int offset, Floats depth, Ints id) {
  uint8_t& count = layers.counts[offset / kLanes];
  for (int layer = 0; layer < count; ++layer) {
    VisibilityBuffer& plane = *layers.planes[layer];
    const Floats held_depth = load(&plane.depth[offset]);
    const Ints held_id = load(&plane.ids[offset]);
    const Mask nearer = depth > held_depth;
    store(select(nearer, depth, held_depth), &plane.depth[offset]);
    store(select(nearer, id, held_id), &plane.ids[offset]);
    depth = select(nearer, held_depth, depth);
    id = select(nearer, held_id, id);
  }
  if (none(depth > splat(0.0F)) || count == Layers::kMax) return;
  if (count == layers.planes.size()) layers.planes.push_back(std::make_unique<VisibilityBuffer>());
  store(depth, &layers.planes[count]->depth[offset]);
  store(id, &layers.planes[count]->ids[offset]);
  layers.deepest = std::max<int>(layers.deepest, ++count);
}

constexpr float kInvisible = 0.002F;

/// An opaque fragment replaces everything at its pixel, including blended layers. A translucent fragment becomes the
/// top layer.
void paint_over(Tile& tile, int offset, Mask solid, Mask blended, Floats depth, Ints id) {
  store_where(solid, depth, &tile.visible.depth[offset]);  // Only the caller reads this depth.
  store_where(solid, id, &tile.visible.ids[offset]);
  for (int layer = 0; layer < tile.layers.counts[offset / kLanes]; ++layer)
    store_where(solid, splat(0.0F), &tile.layers.planes[layer]->depth[offset]);
  // Ids grow in painting order. As the bits of a float above 1, they put each layer in front of all before it.
  if (!none(blended))
    insert_into_layers(tile.layers, offset, IfThenElseZero(blended, bits_as_float(id + splat(0x40000000))), id);
}

void keep_nearest(Tile& tile, int offset, Mask solid, Mask blended, Floats depth, Ints id) {
  const Mask in_front = depth > load(&tile.visible.depth[offset]);
  store_where(And(solid, in_front), depth, &tile.visible.depth[offset]);
  store_where(And(solid, in_front), id, &tile.visible.ids[offset]);
  if (!none(And(blended, in_front)))
    insert_into_layers(tile.layers, offset, IfThenElseZero(And(blended, in_front), depth), id);
}

}  // namespace

void settle_pending(const Frame& frame, const DrawnSurface& surface, Tile& tile) {
  PendingFragments& pending = tile.pending;
  tile.batch.alpha_only = true;
  for (int first = 0; first < pending.count; first += kPacketsPerBatch) {
    const std::span<const Packet> packets(&pending.packets[first], std::min(kPacketsPerBatch, pending.count - first));
    if (surface.needs.uses_alpha) {
      interpolate(frame, surface, packets, pending.ids.data(), tile);
      surface.draw->shader->shade(surface.surface, tile.batch);
    }
    const float* alphas = tile.batch.alpha.data();
    for (const Packet& packet : packets) {
      const Floats alpha = surface.needs.uses_alpha ? load(alphas) : splat(1.0F);
      alphas += kLanes;
      const Mask lanes = mask_of_lanes(packet.lanes);
      const Mask solid = And(lanes, alpha > splat(1 - kInvisible));
      const Mask blended = AndNot(solid, And(lanes, alpha > splat(kInvisible)));
      (frame.job.paint_in_order ? paint_over : keep_nearest)(
          tile, packet.offset, solid, blended, load(&pending.depth[packet.source]), load(&pending.ids[packet.source]));
    }
  }
  pending.count = 0;
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(settle_pending);

void settle_fragments(const Frame& frame, const DrawnSurface& surface, Tile& tile) {
  HWY_DYNAMIC_DISPATCH(settle_pending)(frame, surface, tile);
}

}  // namespace durer
#endif
