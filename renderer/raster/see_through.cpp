// Cut-outs and blended surfaces. Alpha is found while rasterising, so that solid texels hide what lies behind them;
// partly clear ones are sorted for each pixel, as in an A-buffer (Carpenter, 1984), so crossing panes blend rightly.
#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/see_through.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// An insertion sort in every lane at once. Lanes of depth 0 are empty. Past the last layer, the farthest is lost.
void insert_into_layers(Layers& layers, int offset, Floats depth, Ints id) {
  uint8_t& count = layers.counts[offset / kLanes];
  for (int layer = 0; layer < count; ++layer) {
    Visibility& plane = *layers.planes[layer];
    const Floats held_depth = load(&plane.depth[offset]);
    const Ints held_id = load(&plane.ids[offset]);
    const Mask nearer = depth > held_depth;
    store(select(nearer, depth, held_depth), &plane.depth[offset]);
    store(select(nearer, id, held_id), &plane.ids[offset]);
    depth = select(nearer, held_depth, depth);
    id = select(nearer, held_id, id);
  }
  if (none(depth > splat(0.0F)) || count == Layers::kMost) return;
  if (count == layers.planes.size()) layers.planes.push_back(std::make_unique<Visibility>());
  store(depth, &layers.planes[count]->depth[offset]);
  store(id, &layers.planes[count]->ids[offset]);
  layers.deepest = std::max<int>(layers.deepest, ++count);
}

}  // namespace

void settle_pending(const Frame& frame, const DrawnSurface& surface, Tile& tile) {
  constexpr float kInvisible = 0.002F;
  PendingFragments& pending = tile.pending;
  tile.batch.alpha_only = true;
  for (int first = 0; first < pending.count; first += kPacketsPerBatch) {
    const std::span<const Packet> packets(&pending.packets[first], std::min(kPacketsPerBatch, pending.count - first));
    interpolate(frame, surface, packets, pending.ids.data(), tile);
    surface.draw->shader->shade(surface.surface, tile.batch);

    const float* alphas = tile.batch.alpha.data();
    for (const Packet& packet : packets) {
      const Floats alpha = load(alphas);
      alphas += kLanes;
      const Floats depth = load(&pending.depth[packet.source]);
      const Ints id = load(&pending.ids[packet.source]);
      const Mask in_front = And(mask_of_lanes(packet.lanes), depth > load(&tile.visible.depth[packet.offset]));
      const Mask solid = And(in_front, alpha > splat(1 - kInvisible));
      store_where(solid, depth, &tile.visible.depth[packet.offset]);
      store_where(solid, id, &tile.visible.ids[packet.offset]);
      const Mask blended = AndNot(solid, And(in_front, alpha > splat(kInvisible)));
      if (!none(blended)) insert_into_layers(tile.layers, packet.offset, IfThenElseZero(blended, depth), id);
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
