// Walks a tile's items from near to far: skips the hidden ones, transforms the rest and hands them to a scanner.
#include "renderer/raster/lines.h"
#include "renderer/raster/points.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/scan.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/project-inl.h"
#include "renderer/raster/scan_lines-inl.h"
#include "renderer/raster/scan_triangles-inl.h"
#include "renderer/raster/sinks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Occlusion culling: returns true if every pixel in the item's box is already nearer than the item's nearest point.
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
      : primitives_(&draw.geometry->primitives[cluster.first_primitive]),
        first_id_(draw.first_id + cluster.first_primitive) {
    for (int i = 0; i < cluster.vertex_count; i += kLanes) {
      store_screen_vertices(
          to_raster(draw.to_raster, load_records(&draw.geometry->vertices[cluster.first_vertex + i]).xyz()), centre,
          &vertices_[i]);
    }
  }

  /// Reading past the last primitive is safe: any byte is an index into the array.
  [[nodiscard]] HWY_INLINE const ScreenVertex& vertex(int primitive, size_t corner) const {
    return vertices_[primitives_[primitive].corners[corner]];
  }
  [[nodiscard]] HWY_INLINE uint32_t id(int primitive) const { return first_id_ + primitive; }
  [[nodiscard]] HWY_INLINE EdgeFlags edges(int primitive) const { return primitives_[primitive].edges; }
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
  /// Assembly has already turned each edge into a line from corner 0 to corner 1.
  [[nodiscard]] HWY_INLINE static EdgeFlags edges(int /*primitive*/) { return 1; }
  [[nodiscard]] HWY_INLINE static Ints ids(int /*first*/, Floats stored) { return bits_as_int(stored); }
};

template <class Source, class Sink>
HWY_INLINE void scan_triangles(const Source& source, int count, const Tile& tile, Fill fill, int culled_sign,
                               Sink sink) {
  TriangleScanner<Sink> scanner(sink, tile.size, culled_sign, fill != Fill::Faces);
  const Ints unnamed = splat(fill == Fill::HideOnly ? kNoId : 0);
  const ivec2 origin = tile.origin * kSubpixels + tile.jitter;
  for (int first = 0; first < count; first += kLanes) {
    Triangles triangles;
    for (size_t k = 0; k < 3; ++k) {
      const Floats4 corner =
          gather_quads([&](int lane) HWY_ATTR { return load_quad(&source.vertex(first + lane, k)); });
      triangles.x[k] = bits_as_int(corner.x) - splat(origin.x);
      triangles.y[k] = bits_as_int(corner.y) - splat(origin.y);
      triangles.depth[k] = corner.z;
      if (k == 0) triangles.id = Or(source.ids(first, corner.w), unnamed);
    }
    scanner.scan(triangles, first_lanes(count - first));
  }
  scanner.finish();
}

template <class Source, class Sink>
HWY_NOINLINE void scan_lines(const Source& source, int count, const Tile& tile, int width, float depth_factor,
                             Sink sink) {
  LineScanner<Sink> scanner(sink, tile, width, depth_factor);
  const ivec2 origin = tile.origin * kSubpixels + tile.jitter;
  for (int first = 0; first < count; first += kLanes) {
    Lines lines;
    for (size_t k = 0; k < 2; ++k) {
      const Floats4 end = gather_quads([&](int lane) HWY_ATTR { return load_quad(&source.vertex(first + lane, k)); });
      lines.x[k] = bits_as_int(end.x) - splat(origin.x);
      lines.y[k] = bits_as_int(end.y) - splat(origin.y);
      lines.depth[k] = end.z;
      if (k == 0) lines.id = source.ids(first, end.w);
    }
    scanner.add(lines, first_lanes(count - first));
  }
  scanner.finish();
}

template <class Source, class Sink>
HWY_NOINLINE void scan_source(const Frame& frame, const Item& item, const Source& source, const Tile& tile, Sink sink) {
  const DrawnSurface& surface = frame.surfaces[item.surface];
  const Primitive primitive = surface.surface.submesh->primitive;
  const Draw& draw = *surface.draw;
  const int culled_sign = surface.culled_sign;
  if (draw.fill == Fill::None && primitive == Primitive::Triangle) return;
  if (!draw.is_unfilled(*surface.surface.submesh))
    return scan_triangles(source, item.count, tile, draw.fill, culled_sign, sink);
  if (draw.fill == Fill::HideOnly) return;
  if (primitive == Primitive::Line)
    return scan_lines(source, item.count, tile, frame.job.line_width, draw.line_depth_factor, sink);
  const ivec2 last = tile.origin + tile.size - 1;
  for (int i = 0; i < item.count; ++i) {
    const auto plot = [&](int x, int y, float depth) HWY_ATTR {
      sink.pixel(offset_of(x - tile.origin.x, y - tile.origin.y), depth, source.id(i));
    };
    std::array<ScreenVertex, 3> v{source.vertex(i, 0), source.vertex(i, 1), source.vertex(i, 2)};
    for (ScreenVertex& corner : v)
      corner = {corner.x - tile.jitter.x, corner.y - tile.jitter.y, corner.depth, corner.id};
    if (primitive == Primitive::Point) {
      scan_point(v[0], frame.job.point_size, tile.origin, last, plot);
      continue;
    }
    const int64_t area = int64_t{v[1].x - v[0].x} * (v[2].y - v[0].y) - int64_t{v[2].x - v[0].x} * (v[1].y - v[0].y);
    const EdgeFlags edges = area * culled_sign > 0 ? 0 : source.edges(i);
    for (size_t k = 0; k < 3; ++k) {
      if ((edges >> k & 1) != 0) scan_line(v[k], v[(k + 1) % 3], frame.job.line_width, tile.origin, last, plot);
    }
  }
}

template <class Source>
HWY_INLINE void scan_item(const Frame& frame, const Item& item, const Source& source, Tile& tile) {
  const DrawnSurface& surface = frame.surfaces[item.surface];
  if (frame.job.paint_in_order) {
    scan_source(frame, item, source, tile, PendingSink<true>{&frame, &surface, &tile});
  } else if (surface.needs.uses_alpha) {
    scan_source(frame, item, source, tile, PendingSink<false>{&frame, &surface, &tile});
  } else {
    return scan_source(frame, item, source, tile, OpaqueSink{&tile.visible});
  }
  settle_fragments(frame, surface, tile);
}

}  // namespace

void scan_tile(const Frame& frame, std::span<const Item* const> items, Tile& tile) {
  const bool has_points = scan_point_nodes(frame, items, tile);
  for (int offset = 0; !has_points && offset < used_pixels(tile.size.y); offset += kLanes) {
    store(splat(0.0F), &tile.visible.depth[offset]);
    store(splat(kNoId), &tile.visible.ids[offset]);
  }
  for (int offset = 0; tile.sample > 0 && offset < used_pixels(tile.size.y); offset += kLanes) {
    const Mask is_settled = load(&tile.samples.start_depth[offset]) > splat(0.0F);
    store_where(is_settled, load(&tile.samples.start_depth[offset]), &tile.visible.depth[offset]);
    if (has_points) store_where(is_settled, splat(kNoId), &tile.visible.ids[offset]);
  }
  if (tile.layers.deepest > 0) tile.layers.counts.fill(0);
  tile.layers.deepest = 0;
  tile.pending.count = 0;
  tile.small_primitives = 0;

  for (const Item* item : items) {
    if (item->list == Item::kPointNode || (!frame.job.paint_in_order && is_hidden(*item, tile))) continue;
    if (frame.job.leaves_out_refracting && frame.surfaces[item->surface].needs.refracts) continue;
    tile.stats.primitives_scanned += item->count;

    if (item->list == Item::kCluster) {
      tile.small_primitives += item->count;
      const Draw& draw = *frame.surfaces[item->surface].draw;
      scan_item(frame, *item, ClusterSource(draw, draw.geometry->clusters[item->index], frame.centre()), tile);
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
