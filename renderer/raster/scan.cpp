// Walks a tile's items from near to far: skips the hidden ones, transforms the rest and hands them to a scanner.
#include "renderer/raster/pen.h"
#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/scan.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/project-inl.h"
#include "renderer/raster/scan_triangles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// The z-buffer.
struct OpaqueSink {
  Visibility* visible;

  HWY_INLINE void packet(int offset, Mask covered, Floats depth, Ints id) const {
    const Mask nearer = And(covered, depth > load(&visible->depth[offset]));
    store_where(nearer, depth, &visible->depth[offset]);
    store_where(nearer, id, &visible->ids[offset]);
  }

  HWY_INLINE void pixel(int offset, float depth, uint32_t id) const {
    // Which is nearer cannot be predicted, so there is no branch.
    const float old_depth = visible->depth[offset];
    const uint32_t nearer = 0U - static_cast<uint32_t>(depth > old_depth);
    visible->depth[offset] = std::max(old_depth, depth);
    visible->ids[offset] ^= (visible->ids[offset] ^ id) & nearer;
  }
};

/// Holds fragments back for the shader's alpha. Neighbouring triangles share a packet where they do not overlap.
struct SeeThroughSink {
  const Frame* frame;
  const DrawnSurface* surface;
  Tile* tile;

  void packet(int offset, Mask covered, Floats depth, Ints id) const {
    const Mask nearer = And(covered, depth > load(&tile->visible.depth[offset]));
    if (none(nearer)) return;
    const uint32_t source = reserve(offset, lane_bits(nearer));
    store_where(nearer, depth, &tile->pending.depth[source]);
    store_where(nearer, id, &tile->pending.ids[source]);
  }

  void pixel(int offset, float depth, uint32_t id) const {
    if (!(depth > tile->visible.depth[offset])) return;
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

/// Whether every pixel in the item's box already shows something nearer than all of it.
HWY_INLINE bool is_hidden(const Item& item, const Tile& tile) {
  const ivec2 from = glm::max(ivec2(item.box.left, item.box.top) - tile.origin, 0);
  const ivec2 to = glm::min(ivec2(item.box.right, item.box.bottom) - tile.origin, tile.size - 1);
  const int first = offset_of(from.x & -kPacketWidth, 0);
  const int last = offset_of(to.x & -kPacketWidth, 0);
  const Floats nearest = splat(item.nearest_depth);
  for (int y = from.y & -kPacketHeight; y <= to.y; y += kPacketHeight) {
    const float* band = &tile.visible.depth[offset_of(0, y)];
    Floats farthest = load(band + first);
    for (int offset = first + kLanes; offset <= last; offset += kLanes) farthest = Min(farthest, load(band + offset));
    if (!none(farthest < nearest)) return false;
  }
  return true;
}

/// A cluster's primitives, transformed on construction.
class ClusterSource {
 public:
  HWY_INLINE ClusterSource(const Draw& draw, const Cluster& cluster, ivec2 centre)
      : primitives_(&draw.set->primitives[cluster.first_primitive]),
        first_id_(draw.first_id + cluster.first_primitive) {
    for (int i = 0; i < cluster.vertex_count; i += kLanes) {
      store_screen_vertices(raster_positions(draw, cluster.first_vertex + i), centre, &vertices_[i]);
    }
  }

  /// Reading past the last primitive is safe: any byte is an index into the array.
  [[nodiscard]] HWY_INLINE const ScreenVertex& vertex(int primitive, size_t corner) const {
    return vertices_[primitives_[primitive].corners[corner]];
  }
  [[nodiscard]] HWY_INLINE uint32_t id(int primitive) const { return first_id_ + primitive; }
  [[nodiscard]] HWY_INLINE Ints ids(int first, Floats /*stored*/) const { return Iota(kInt, first) + splat(first_id_); }

 private:
  alignas(64) std::array<ScreenVertex, kClusterVertices> vertices_;
  const ClusterPrimitive* primitives_;
  uint32_t first_id_;
};

/// Primitives that were assembled before binning.
struct AssembledSource {
  const ScreenPrimitive* primitives;
  int last;

  [[nodiscard]] HWY_INLINE const ScreenVertex& vertex(int primitive, size_t corner) const {
    return primitives[std::min(primitive, last)][corner];
  }
  [[nodiscard]] HWY_INLINE uint32_t id(int primitive) const { return primitives[primitive][0].id; }
  [[nodiscard]] HWY_INLINE static Ints ids(int /*first*/, Floats stored) { return bits_as_int(stored); }
};

template <class Source, class Sink>
HWY_INLINE void scan_triangles(const Source& source, int count, const Tile& tile, int culled_sign, Sink sink) {
  TriangleScanner<Sink> scanner(sink, tile.size, culled_sign);
  const ivec2 origin = tile.origin * kSubpixels;
  for (int first = 0; first < count; first += kLanes) {
    Triangles triangles;
    for (size_t k = 0; k < 3; ++k) {
      const Floats4 corner =
          gather_quads([&](int lane) HWY_ATTR { return load_quad(&source.vertex(first + lane, k)); });
      triangles.x[k] = bits_as_int(corner.x) - splat(origin.x);
      triangles.y[k] = bits_as_int(corner.y) - splat(origin.y);
      triangles.depth[k] = corner.z;
      if (k == 0) triangles.id = source.ids(first, corner.w);
    }
    scanner.scan(triangles, first_lanes(count - first));
  }
  scanner.finish();
}

template <class Source, class Sink>
HWY_NOINLINE void scan_source(const Frame& frame, const Item& item, const Source& source, const Tile& tile, Sink sink) {
  const DrawnSurface& surface = frame.surfaces[item.surface];
  const Primitive primitive = surface.surface.part->primitive;
  if (primitive == Primitive::Triangle) {
    // With y downward, counter-clockwise faces have a negative area.
    const int back_sign = surface.draw->mirrored ? -1 : 1;
    return scan_triangles(source, item.count, tile, frame.job.cull_back_faces ? back_sign : 0, sink);
  }
  const ivec2 last = tile.origin + tile.size - 1;
  for (int i = 0; i < item.count; ++i) {
    const auto plot = [&](int x, int y, float depth) HWY_ATTR {
      sink.pixel(offset_of(x - tile.origin.x, y - tile.origin.y), depth, source.id(i));
    };
    if (primitive == Primitive::Point) {
      scan_point(source.vertex(i, 0), frame.job.point_size, tile.origin, last, plot);
    } else {
      scan_line(source.vertex(i, 0), source.vertex(i, 1), frame.job.line_width, tile.origin, last, plot);
    }
  }
}

template <class Source>
HWY_INLINE void scan_item(const Frame& frame, const Item& item, const Source& source, Tile& tile) {
  const DrawnSurface& surface = frame.surfaces[item.surface];
  if (!surface.needs.see_through) return scan_source(frame, item, source, tile, OpaqueSink{&tile.visible});
  scan_source(frame, item, source, tile, SeeThroughSink{&frame, &surface, &tile});
  settle_fragments(frame, surface, tile);
}

}  // namespace

void scan_tile(const Frame& frame, std::span<const Item* const> items, Tile& tile) {
  for (int offset = 0; offset < used_pixels(tile.size.y); offset += kLanes) {
    store(splat(0.0F), &tile.visible.depth[offset]);
    store(splat(kNoId), &tile.visible.ids[offset]);
  }
  if (tile.layers.deepest > 0) tile.layers.counts.fill(0);
  tile.layers.deepest = 0;
  tile.pending.count = 0;

  for (const Item* item : items) {
    if (is_hidden(*item, tile)) continue;
    tile.stats.primitives_scanned += item->count;
    if (item->list == Item::kCluster) {
      const Draw& draw = *frame.surfaces[item->surface].draw;
      scan_item(frame, *item, ClusterSource(draw, draw.set->clusters[item->index], frame.centre()), tile);
    } else {
      scan_item(frame, *item, AssembledSource{&frame.lists[item->list].primitives[item->index], item->count - 1}, tile);
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(scan_tile);

void scan_items(const Frame& frame, std::span<const Item* const> items, Tile& tile) {
  HWY_DYNAMIC_DISPATCH(scan_tile)(frame, items, tile);
}

}  // namespace durer
#endif
