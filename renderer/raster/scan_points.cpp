// Rasterises point clouds. A vector of points is transformed and culled at once. Each remaining point then takes a few
// scalar maxima, which is faster than SIMD because neighbouring points overlap and would wait for each other's stores.

#include <algorithm>

#include "renderer/geometry/point_tree.h"
#include "renderer/raster/cull.h"
#include "renderer/raster/points.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/scan_points.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/packet-inl.h"
#include "renderer/raster/project-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

constexpr int kLargestUnclipped = PointKeys::kApron + 1;

/// The points of one node that touch a tile.
struct ProjectedPoints {
  using Words = std::array<int32_t, kNodePoints + kLanes>;
  /// The first pixel of each point: either x in the low half and y in the high half, each offset by kBias, or an offset
  /// into the keys.
  Words places;
  Words sizes;
  Words depths;
  Words ids;
  int count = 0;

  static constexpr int kBias = 1 << 12;

  [[nodiscard]] HWY_INLINE uint64_t key(int i) const {
    return uint64_t{static_cast<uint32_t>(depths[i])} << 32 | static_cast<uint32_t>(ids[i]);
  }
};

HWY_INLINE bool is_covered(const Item& item, Tile& tile) {
  const ivec2 from = glm::max(ivec2(item.box.left, item.box.top) - tile.origin, 0);
  const ivec2 to = glm::min(ivec2(item.box.right, item.box.bottom) - tile.origin, tile.size - 1);
  const Ints nearest = bits_as_int(splat(item.nearest_depth));
  const int words = 2 * (to.x - from.x + 1);
  for (int y = from.y; y <= to.y; ++y) {
    const auto* row = reinterpret_cast<const uint8_t*>(tile.points.row(y) + from.x);
    uint32_t farther = 0;
    for (int i = 0; i < words; i += kLanes) {
      Spilled<int32_t> halves;
      std::memcpy(halves.lanes.data(), row + sizeof(int32_t) * i, sizeof halves.lanes);
      // The odd words are depths.
      farther |= lane_bits(And(less(load(halves.lanes.data()), nearest), first_lanes(words - i))) & 0xAAAAU >> (i & 1);
    }
    if (farther != 0) return false;
  }
  return true;
}

/// Projects and culls a node's points. With `kSmall`, all have the same size and are listed by offset.
template <bool kSmall>
HWY_INLINE void sift_points(const Frame& frame, const Draw& draw, const Item& item, int size, const Tile& tile,
                            ProjectedPoints& projected) {
  const PointTree& cloud = *point_tree_of(*draw.geometry);
  const CloudPoint* points = cloud.points_of(item.index).data();
  const bool is_cut = draw.filter != nullptr && draw.filter->plane;
  const vec4 section = is_cut ? vec4(*draw.filter->plane) : vec4(0);
  const mat4 matrix = draw.to_raster;
  const vec2 centre = vec2(frame.centre() - tile.origin * kSubpixels - tile.jitter) / float{kSubpixels} +
                      (ProjectedPoints::kBias + 1.0F);
  const Floats spread = splat(cloud.nodes[item.index].spacing * kPointOverlap * draw.pixels_per_unit);
  const Floats min_value = splat(static_cast<float>(frame.min_cloud_point()));
  int count = 0;
  for (int first = 0; first < item.count; first += kLanes) {
    const Floats3 position = load_records(points + first).xyz();
    const Floats4 raster = to_raster(matrix, position);
    const Floats inverse_w = splat(1.0F) / raster.w;
    const Floats widest = splat(static_cast<float>(size));
    const Floats width = kSmall ? widest : Max(Floor(Min(MulAdd(spread, inverse_w, splat(0.99F)), widest)), min_value);
    const Floats per_raster = inverse_w * splat(1.0F / kSubpixels);
    const Floats x = MulAdd(raster.x, per_raster, NegMulAdd(width, splat(0.5F), splat(centre.x)));
    const Floats y = MulAdd(raster.y, per_raster, NegMulAdd(width, splat(0.5F), splat(centre.y)));
    const Floats lowest = splat(ProjectedPoints::kBias + 1.0F) - width;
    Mask shown = And(And(x >= lowest, x < splat(static_cast<float>(ProjectedPoints::kBias + tile.size.x))),
                     And(y >= lowest, y < splat(static_cast<float>(ProjectedPoints::kBias + tile.size.y))));
    shown = And(And(shown, first_lanes(item.count - first)), And(raster.z > splat(0.0F), raster.z < raster.w));
    if (is_cut) shown = And(shown, dot(position, splat(vec3(section))) <= splat(-section.w));
    const Compactor compact(shown);
    const Ints column = ConvertTo(kInt, x);
    const Ints row = ConvertTo(kInt, y);
    store(compact(kSmall ? row * splat(PointKeys::kStride) + column -
                               splat(ProjectedPoints::kBias * (PointKeys::kStride + 1))
                         : Or(column, hn::ShiftLeft<16>(row))),
          &projected.places[count]);
    if (!kSmall) store(compact(ConvertTo(kInt, width)), &projected.sizes[count]);
    store(compact(bits_as_int(raster.z * inverse_w * splat(kLineDepthBias))), &projected.depths[count]);
    store(compact(Iota(kInt, first) + splat(draw.first_id + item.index * kNodePoints)), &projected.ids[count]);
    count += static_cast<int>(CountTrue(kFloat, shown));
  }
  projected.count = count;
}

template <int kSize>
HWY_NOINLINE void plot_squares(const ProjectedPoints& projected, uint64_t* origin) {
  for (int i = 0, count = projected.count; i < count; ++i) {
    const uint64_t key = projected.key(i);
    // Without volatile, the compiler would merge the pixels into vector stores.
    volatile uint64_t* first = origin + projected.places[i];
    for (int y = 0; y < kSize; ++y) {
      for (int x = 0; x < kSize; ++x) {
        const uint64_t held = first[y * PointKeys::kStride + x];
        first[y * PointKeys::kStride + x] = std::max(held, key);
      }
    }
  }
}

/// Plots large points as octagons, which look round and still tile without gaps.
HWY_NOINLINE void plot_dots(const ProjectedPoints& projected, Tile& tile) {
  for (int i = 0; i < projected.count; ++i) {
    const uint64_t key = projected.key(i);
    const int size = projected.sizes[i];
    const ivec2 first = ivec2(projected.places[i] & 0xFFFF, projected.places[i] >> 16) - ProjectedPoints::kBias;
    for (int y = std::max(first.y, 0); y < std::min(first.y + size, tile.size.y); ++y) {
      const int inset = std::max(size / 5 - std::min(y - first.y, first.y + size - 1 - y), 0);
      uint64_t* row = tile.points.row(y);
      for (int x = std::max(first.x + inset, 0), end = std::min(first.x + size - inset, tile.size.x); x < end; ++x)
        row[x] = std::max(row[x], key);
    }
  }
}

void move_to_packets(Tile& tile) {
  for (int y = 0; y < divide_up(tile.size.y, kPacketHeight) * kPacketHeight; ++y) {
    const uint64_t* row = tile.points.row(y);
    for (int x = 0; x < kTileWidth; x += kPacketWidth) {
      std::array<uint32_t, kPacketWidth> depths;
      std::array<uint32_t, kPacketWidth> ids;
      for (int k = 0; k < kPacketWidth; ++k) {
        depths[k] = static_cast<uint32_t>(row[x + k] >> 32);
        ids[k] = static_cast<uint32_t>(row[x + k]);
      }
      std::memcpy(&tile.visible.depth[offset_of(x, y)], depths.data(), sizeof depths);
      std::memcpy(&tile.visible.ids[offset_of(x, y)], ids.data(), sizeof ids);
    }
  }
}

}  // namespace

void scan_nodes(const Frame& frame, std::span<const Item* const> items, Tile& tile) {
  tile.points.keys.fill(kNoId);
  ProjectedPoints projected;
  for (const Item* item : items) {
    if (item->list != Item::kPointNode || is_covered(*item, tile)) continue;
    tile.stats.primitives_scanned += item->count;
    const Draw& draw = *frame.surfaces[item->surface].draw;
    const PointNode& node = point_tree_of(*draw.geometry)->nodes[item->index];
    const int size = cloud_point_size(frame, draw, node.spacing, min_over(node.box, glm::transpose(draw.to_raster)[3]));
    if (size > kLargestUnclipped) {
      sift_points<false>(frame, draw, *item, size, tile, projected);
      plot_dots(projected, tile);
      continue;
    }
    sift_points<true>(frame, draw, *item, size, tile, projected);
    (size == 1 ? plot_squares<1> : size == 2 ? plot_squares<2> : plot_squares<3>)(projected, tile.points.row(0));
  }
  move_to_packets(tile);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(scan_nodes);

bool scan_point_nodes(const Frame& frame, std::span<const Item* const> items, Tile& tile) {
  if (!frame.has_clouds ||
      std::none_of(items.begin(), items.end(), [](const Item* item) { return item->list == Item::kPointNode; }))
    return false;
  HWY_DYNAMIC_DISPATCH(scan_nodes)(frame, items, tile);
  return true;
}

}  // namespace durer
#endif
