// Scan conversion by edge functions (Pineda, "A Parallel Algorithm for Polygon Rasterization", 1988), exact in
// integers, with the top-left rule.
//
// An edge function counted in subpixels is e = 256 (a i + b j) + e0 at pixel (i, j). It is not negative exactly where
// a i + b j + floor(e0 / 256) is not, and that form steps across a tile in 32 bits.
#if defined(DURER_RASTER_SCAN_TRIANGLES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_SCAN_TRIANGLES_INL_H
#undef DURER_RASTER_SCAN_TRIANGLES_INL_H
#else
#define DURER_RASTER_SCAN_TRIANGLES_INL_H
#endif

#include <algorithm>
#include <utility>

#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// A vector of triangles, in subpixels from the tile's first pixel.
struct Triangles {
  std::array<Ints, 3> x;
  std::array<Ints, 3> y;
  std::array<Floats, 3> depth;
  Ints id;
};

/// Edge functions and the depth plane, about the pixel (left, top) of each triangle's box in the tile.
template <class Int, class Float>
struct SetupOf {
  std::array<Int, 3> per_x;
  std::array<Int, 3> per_y;
  std::array<Int, 3> at_corner;
  Float depth;
  Float depth_per_x;
  Float depth_per_y;
  Int left;
  Int top;
  Int right;
  Int bottom;
  Int id;
};
using Setups = SetupOf<Ints, Floats>;
using SpilledSetups = SetupOf<Spilled<int32_t>, Spilled<float>>;

/// Up to this size in subpixels, twice a triangle's area fits in 31 bits.
inline constexpr int kLargestNarrow = 46000;
/// Triangles whose box holds at most this many samples each way are scanned a vector of them at a time.
inline constexpr int kTinySide = 4;
/// Up to this many columns of packets, or packets in all, testing every packet is quicker than finding the spans.
inline constexpr int kMaxBoxColumns = 4;
inline constexpr int kMaxBoxPackets = 24;
/// The depth bias is limited to this fraction of the depth, because the slope of a nearly edge-on face would push it
/// out of the scene.
inline constexpr float kMaxPushedBack = 0.03F;

/// Rasterises triangles into a sink, which has packet(offset, covered, depth, id) and pixel(offset, depth, id).
/// They reach it in any order, unless its kNeedsOrder is set.
template <class Sink>
class TriangleScanner {
 public:
  /// `culled_sign` is the sign of the area of faces to drop, or 0. `push_back` is for Fill::BehindEdges.
  TriangleScanner(Sink sink, ivec2 tile_size, int culled_sign, bool push_back)
      : sink_(sink), last_pixel_(tile_size - 1), culled_sign_(culled_sign), push_back_(push_back ? 1.0F : 0.0F) {}

  HWY_INLINE void scan(const Triangles& t, Mask present) {
    const Ints low_x = Min(Min(t.x[0], t.x[1]), t.x[2]);
    const Ints low_y = Min(Min(t.y[0], t.y[1]), t.y[2]);
    const Ints high_x = Max(Max(t.x[0], t.x[1]), t.x[2]);
    const Ints high_y = Max(Max(t.y[0], t.y[1]), t.y[2]);
    Setups s;
    s.left = Max(hn::ShiftRight<kSubpixelBits>(low_x + splat(kSubpixels - 1)), splat(0));
    s.top = Max(hn::ShiftRight<kSubpixelBits>(low_y + splat(kSubpixels - 1)), splat(0));
    s.right = Min(hn::ShiftRight<kSubpixelBits>(high_x), splat(last_pixel_.x));
    s.bottom = Min(hn::ShiftRight<kSubpixelBits>(high_y), splat(last_pixel_.y));
    s.id = t.id;
    const Mask has_samples = AndNot(Or(less(s.right, s.left), less(s.bottom, s.top)), present);
    if (none(has_samples)) return;

    const Mask is_narrow = less(Max(high_x - low_x, high_y - low_y), splat(kLargestNarrow));
    const Mask narrow = And(set_up_narrow(t, s), And(has_samples, is_narrow));
    const Mask is_tiny = less(Max(s.right - s.left, s.bottom - s.top), splat(Sink::kNeedsOrder ? 0 : kTinySide));
    if (!Sink::kNeedsOrder && !none(And(narrow, is_tiny))) scan_tiny(s, And(narrow, is_tiny));

    const uint32_t medium = lane_bits(AndNot(is_tiny, narrow));
    const uint32_t wide = lane_bits(AndNot(is_narrow, has_samples));
    if ((medium | wide) != 0) scan_one_by_one(t, s, medium, wide);
  }

  /// Flushes the buffered samples. Call this after the last scan().
  HWY_INLINE void finish() {
    const Sink sink = sink_;
    const int count = std::exchange(sample_count_, 0);
    for (int i = 0; i < count; ++i) sink.pixel(sample_offsets_[i], sample_depths_[i], sample_ids_[i]);
  }

 private:
  /// Sets up triangles with 32-bit arithmetic. Returns the lanes that have an area and are not culled.
  HWY_INLINE Mask set_up_narrow(const Triangles& t, Setups& s) const {
    const Ints x1 = t.x[1] - t.x[0];
    const Ints y1 = t.y[1] - t.y[0];
    const Ints x2 = t.x[2] - t.x[0];
    const Ints y2 = t.y[2] - t.y[0];
    const Ints area = x1 * y2 - x2 * y1;
    const Ints flip = BroadcastSignBit(area);
    const Ints corner_x = hn::ShiftLeft<kSubpixelBits>(s.left);
    const Ints corner_y = hn::ShiftLeft<kSubpixelBits>(s.top);
    for (size_t k = 0; k < 3; ++k) {
      const size_t next = (k + 1) % 3;
      const Ints a = Xor(t.y[k] - t.y[next], flip) - flip;
      const Ints b = Xor(t.x[next] - t.x[k], flip) - flip;
      // The fill rule bias is -1, unless the edge is a left edge (a > 0) or a top edge (a = 0 and b > 0).
      const Ints bias = BroadcastSignBit(a + BroadcastSignBit(b - splat(1)));
      s.per_x[k] = a;
      s.per_y[k] = b;
      s.at_corner[k] = hn::ShiftRight<kSubpixelBits>(a * (corner_x - t.x[k]) + b * (corner_y - t.y[k]) + bias);
    }
    const Floats scale = splat(float{kSubpixels}) / to_float(area);
    const Floats depth1 = (t.depth[1] - t.depth[0]) * scale;
    const Floats depth2 = (t.depth[2] - t.depth[0]) * scale;
    s.depth_per_x = MulSub(depth1, to_float(y2), depth2 * to_float(y1));
    s.depth_per_y = MulSub(depth2, to_float(x1), depth1 * to_float(x2));
    const Floats rise = MulAdd(s.depth_per_x, to_float(corner_x - t.x[0]), s.depth_per_y * to_float(corner_y - t.y[0]));
    s.depth = MulAdd(rise, splat(1.0F / kSubpixels), t.depth[0]);

    if (push_back_ != 0)
      s.depth = s.depth - Min(Abs(s.depth_per_x) + Abs(s.depth_per_y), t.depth[0] * splat(kMaxPushedBack));

    if (culled_sign_ == 0) return Not(equal(area, splat(0)));
    return culled_sign_ > 0 ? less(area, splat(0)) : less(splat(0), area);
  }

  /// Returns a coverage mask in which bit 4 j + i is sample (i, j) of each triangle's box.
  HWY_INLINE static Ints tiny_coverage(const Setups& s) {
    std::array<Ints, 3> row;
    for (size_t k = 0; k < 3; ++k) row[k] = s.at_corner[k];
    auto outside = Zero(kUint);
    for (int j = 0; j < kTinySide; ++j) {
      std::array<Ints, 3> edge = row;
      for (int i = 0; i < kTinySide; ++i) {
        outside =
            OrAnd(hn::ShiftRight<1>(outside), BitCast(kUint, Or3(edge[0], edge[1], edge[2])), Set(kUint, 1U << 31));
        for (size_t k = 0; k < 3; ++k) edge[k] = edge[k] + s.per_x[k];
      }
      for (size_t k = 0; k < 3; ++k) row[k] = row[k] + s.per_y[k];
    }
    // Samples beyond the box are outside either the triangle or the tile. The second case needs this mask.
    const Ints columns = power_of_two(s.right - s.left + splat(1)) - splat(1);
    const Ints rows = power_of_two(hn::ShiftLeft<2>(s.bottom - s.top + splat(1))) - splat(1);
    return AndNot(BitCast(kInt, hn::ShiftRight<16>(outside)), And(columns * splat(0x1111), rows));
  }

  HWY_INLINE static Ints power_of_two(Ints exponent) { return splat(1) << And(exponent, splat(31)); }

  /// Takes one covered sample from every triangle in each round, so the work follows coverage and not box size.
  HWY_INLINE void scan_tiny(const Setups& s, Mask lanes) {
    if (sample_count_ > kMaxSamples - kTinySide * kTinySide * kLanes) finish();
    int count = sample_count_;
    Ints remaining = select(lanes, tiny_coverage(s), splat(0));
    for (Mask live = less(splat(0), remaining); !none(live); live = less(splat(0), remaining)) {
      const Ints lowest = And(remaining, Neg(remaining));
      remaining = remaining - lowest;
      const Ints bit = hn::ShiftRight<23>(bits_as_int(to_float(lowest))) - splat(127);
      const Ints i = And(bit, splat(3));
      const Ints j = hn::ShiftRight<2>(bit);
      const Floats depth = MulAdd(s.depth_per_x, to_float(i), MulAdd(s.depth_per_y, to_float(j), s.depth));
      const Compactor compact(live);
      store(compact(offset_of(s.left + i, s.top + j)), &sample_offsets_[count]);
      store(bits_as_float(compact(bits_as_int(depth))), &sample_depths_[count]);
      store(compact(s.id), &sample_ids_[count]);
      count += static_cast<int>(CountTrue(kFloat, live));
    }
    sample_count_ = count;
  }

  HWY_NOINLINE void scan_one_by_one(const Triangles& t, const Setups& s, uint32_t medium, uint32_t wide) {
    SpilledSetups spilled;
    spill(s, spilled);
    if (wide != 0) medium |= set_up_wide(t, wide, spilled);
    const Ints columns = hn::ShiftRight<kWidthShift>(s.right) - hn::ShiftRight<kWidthShift>(s.left) + splat(1);
    const Ints rows = hn::ShiftRight<kHeightShift>(s.bottom) - hn::ShiftRight<kHeightShift>(s.top) + splat(1);
    const Spilled<int32_t> column_counts(columns);
    const Spilled<int32_t> row_counts(rows);
    const Mask is_large = And(less(splat(kMaxBoxColumns), columns), less(splat(kMaxBoxPackets), columns * rows));
    const uint32_t large = Sink::kNeedsOrder ? medium : medium & lane_bits(is_large);
    for (uint32_t lanes = medium & ~large; lanes != 0; lanes &= lanes - 1) {
      const int lane = lowest_lane(lanes);
      scan_box(spilled, lane, row_counts[lane], column_counts[lane]);
    }
    if (large == 0) return;
    Inverses inverses;
    for (size_t k = 0; k < 3; ++k) {
      const Floats a = to_float(load(spilled.per_x[k].lanes.data()));
      store(splat(-1.0F) / select(a == splat(0.0F), splat(1e-6F), a), inverses[k].lanes.data());
    }
    for (uint32_t lanes = large; lanes != 0; lanes &= lanes - 1) {
      const int lane = lowest_lane(lanes);
      Spans spans;
      find_spans(spilled, inverses, lane, row_counts[lane] * kPacketHeight, spans);
      scan_spans(spilled, lane, row_counts[lane], spans);
    }
  }

  /// Stores the set-up lane by lane, and moves the reference pixel to the corner of its packet.
  HWY_INLINE static void spill(const Setups& s, SpilledSetups& to) {
    const Ints back_x = And(s.left, splat(kPacketWidth - 1));
    const Ints back_y = And(s.top, splat(kPacketHeight - 1));
    for (size_t k = 0; k < 3; ++k) {
      store(s.per_x[k], to.per_x[k].lanes.data());
      store(s.per_y[k], to.per_y[k].lanes.data());
      store(s.at_corner[k] - s.per_x[k] * back_x - s.per_y[k] * back_y, to.at_corner[k].lanes.data());
    }
    store(NegMulAdd(s.depth_per_x, to_float(back_x), NegMulAdd(s.depth_per_y, to_float(back_y), s.depth)),
          to.depth.lanes.data());
    store(s.depth_per_x, to.depth_per_x.lanes.data());
    store(s.depth_per_y, to.depth_per_y.lanes.data());
    store(s.left - back_x, to.left.lanes.data());
    store(s.top - back_y, to.top.lanes.data());
    store(s.right, to.right.lanes.data());
    store(s.bottom, to.bottom.lanes.data());
    store(s.id, to.id.lanes.data());
  }

  /// Sets up large triangles with 64-bit arithmetic. Returns the lanes that may cover a pixel of this tile.
  uint32_t set_up_wide(const Triangles& t, uint32_t lanes, SpilledSetups& s) const {
    using SpilledInts = Spilled<int32_t>;
    const std::array<SpilledInts, 3> xs{SpilledInts(t.x[0]), SpilledInts(t.x[1]), SpilledInts(t.x[2])};
    const std::array<SpilledInts, 3> ys{SpilledInts(t.y[0]), SpilledInts(t.y[1]), SpilledInts(t.y[2])};
    const std::array<Spilled<float>, 3> depths{Spilled<float>(t.depth[0]), Spilled<float>(t.depth[1]),
                                               Spilled<float>(t.depth[2])};
    uint32_t kept = 0;
    for (; lanes != 0; lanes &= lanes - 1) {
      const int lane = lowest_lane(lanes);
      std::array<int64_t, 3> x;
      std::array<int64_t, 3> y;
      for (size_t k = 0; k < 3; ++k) {
        x[k] = xs[k][lane] - s.left[lane] * kSubpixels;
        y[k] = ys[k][lane] - s.top[lane] * kSubpixels;
      }
      const int64_t area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
      const int sign = area < 0 ? -1 : 1;
      bool misses = area == 0 || sign == culled_sign_;
      dvec3 plane(0);
      for (size_t k = 0; k < 3; ++k) {
        const size_t next = (k + 1) % 3;
        const int64_t a = (y[k] - y[next]) * sign;
        const int64_t b = (x[next] - x[k]) * sign;
        const int64_t edge = -a * x[k] - b * y[k];
        const int64_t c = (edge - (a > 0 || (a == 0 && b > 0) ? 0 : 1)) >> kSubpixelBits;
        misses |= c + std::max<int64_t>(a, 0) * (s.right[lane] - s.left[lane]) +
                      std::max<int64_t>(b, 0) * (s.bottom[lane] - s.top[lane]) <
                  0;
        s.per_x[k].lanes[lane] = static_cast<int32_t>(a);
        s.per_y[k].lanes[lane] = static_cast<int32_t>(b);
        // The value can be clamped, because at this distance the whole tile is inside the edge.
        s.at_corner[k].lanes[lane] = static_cast<int32_t>(std::min<int64_t>(c, 1 << 30));
        // An edge function is the weight of the opposite corner.
        plane += dvec3(a * kSubpixels, b * kSubpixels, edge) * double{depths[(k + 2) % 3][lane]};
      }
      if (misses) continue;
      plane *= 1 / static_cast<double>(area * sign);
      plane.z -= push_back_ * std::min(std::abs(plane.x) + std::abs(plane.y), double{depths[0][lane]} * kMaxPushedBack);
      s.depth_per_x.lanes[lane] = static_cast<float>(plane.x);
      s.depth_per_y.lanes[lane] = static_cast<float>(plane.y);
      s.depth.lanes[lane] = static_cast<float>(plane.z);
      kept |= 1U << lane;
    }
    return kept;
  }

  /// The value -1 / a of each edge. A horizontal edge is given a very slight slope, which keeps or drops a whole row.
  using Inverses = std::array<Spilled<float>, 3>;

  /// The exact covered pixels of each row of a triangle's box, counted from its left.
  struct alignas(64) Spans {
    using Rows = std::array<int32_t, kTileHeight + 2 * kLanes>;
    /// Pixel x is covered if x + shift < limit. Both are biased by 2^31, which makes that an unsigned comparison.
    Rows shift;
    Rows limit;
    /// The range of packets that the row's packet row touches.
    Rows first;
    Rows end;
  };

  /// Combines the lanes of the rows that share a packet.
  template <class Combine>
  HWY_INLINE static Ints over_packet(Ints rows, const Combine& combine) {
#if HWY_TARGET != HWY_SCALAR
    if constexpr (kPacketHeight >= 2) rows = combine(rows, Shuffle2301(rows));
    if constexpr (kPacketHeight == 4) rows = combine(rows, Shuffle1032(rows));
#endif
    static_cast<void>(combine);
    return rows;
  }

  /// Estimates in floats where each edge crosses each row, and corrects that with the exact edge function.
  HWY_INLINE static void find_spans(const SpilledSetups& s, const Inverses& inverses, int lane, int rows,
                                    Spans& spans) {
    const Ints width = splat(s.right[lane] - s.left[lane] + 1);
    for (int row = 0; row < rows; row += kLanes) {
      const Ints y = Iota(kInt, 0) + splat(row);
      Ints from = splat(0);
      Ints to = width;
      for (size_t k = 0; k < 3; ++k) {
        const Ints a = splat(s.per_x[k][lane]);
        const Ints edge = splat(s.at_corner[k][lane]) + y * splat(s.per_y[k][lane]);
        const Ints crossing =
            round_small(Clamp(to_float(edge) * splat(inverses[k][lane]), splat(-1.0F), splat(float{kTileWidth})));
        const Ints is_outside = BroadcastSignBit(edge + a * crossing);
        // An edge with a < 0 is on the right. The mask moves the bound of the other side out of the way.
        const Ints is_right = BroadcastSignBit(a);
        from = Max(from, Or(crossing - is_outside, is_right));
        to = Min(to, select(less(a, splat(0)), crossing + is_outside + splat(1), width));
      }
      const Mask has_pixels = less(from, to);
      const Ints bias = splat(0x80000000U);
      store(bias - from, &spans.shift[row]);
      store(Xor(Max(to - from, splat(0)), bias), &spans.limit[row]);
      const Ints first =
          over_packet(select(has_pixels, from, width), [](Ints a, Ints b) HWY_ATTR { return Min(a, b); });
      const Ints end = over_packet(select(has_pixels, to, splat(0)), [](Ints a, Ints b) HWY_ATTR { return Max(a, b); });
      store(hn::ShiftRight<kWidthShift>(first), &spans.first[row]);
      store(hn::ShiftRight<kWidthShift>(end + splat(kPacketWidth - 1)), &spans.end[row]);
    }
  }

  HWY_INLINE void scan_spans(const SpilledSetups& s, int lane, int rows, const Spans& spans) const {
    const Sink sink = sink_;  // No store can alias this copy.
    const Ints id = splat(s.id[lane]);
    const auto row_of_lane = IndicesFromVec(kInt, lane_y());
    const Floats depth_per_x = splat(s.depth_per_x[lane]);
    const Floats depth_per_y = splat(s.depth_per_y[lane]);
    const Floats corner_depth = splat(s.depth[lane]);
    Floats y = to_float(lane_y());
    int row_offset = offset_of(s.left[lane], s.top[lane]);
    for (int row = 0; row < rows * kPacketHeight;
         row += kPacketHeight, row_offset += kBandPixels, y = y + splat(float{kPacketHeight})) {
      const int first = spans.first[row];
      const Ints limit = TableLookupLanes(load(&spans.limit[row]), row_of_lane);
      const Ints first_x = lane_x() + splat(first * kPacketWidth);
      Ints shifted = first_x + TableLookupLanes(load(&spans.shift[row]), row_of_lane);
      Floats x = to_float(first_x);
      const Floats row_depth = MulAdd(depth_per_y, y, corner_depth);
      for (std::ptrdiff_t offset = row_offset + first * kLanes, end = row_offset + spans.end[row] * kLanes;
           offset < end; offset += kLanes) {
        sink.packet(offset, less(shifted, limit), MulAdd(depth_per_x, x, row_depth), id);
        shifted = shifted + splat(kPacketWidth);
        x = x + splat(float{kPacketWidth});
      }
    }
  }

  /// A triangle's edge functions and depth over one packet, and their change from one packet to the next.
  struct Walker {
    std::array<Ints, 3> edge;
    Floats depth;

    HWY_INLINE void advance(const Walker& step) {
      for (size_t k = 0; k < 3; ++k) edge[k] = edge[k] + step.edge[k];
      depth = depth + step.depth;
    }
  };

  HWY_INLINE void scan_box(const SpilledSetups& s, int lane, int rows, int columns) const {
    const Sink sink = sink_;  // No store can alias this copy.
    const Ints id = splat(s.id[lane]);
    Walker row_start;
    Walker across;
    Walker down;
    for (size_t k = 0; k < 3; ++k) {
      const Ints a = splat(s.per_x[k][lane]);
      const Ints b = splat(s.per_y[k][lane]);
      row_start.edge[k] = splat(s.at_corner[k][lane]) + a * lane_x() + b * lane_y();
      across.edge[k] = hn::ShiftLeft<kWidthShift>(a);
      down.edge[k] = hn::ShiftLeft<kHeightShift>(b);
    }
    const Floats depth_per_x = splat(s.depth_per_x[lane]);
    const Floats depth_per_y = splat(s.depth_per_y[lane]);
    // Depth is summed as a change from the corner, which is small, so that rounding does not build up.
    row_start.depth = MulAdd(depth_per_x, to_float(lane_x()), depth_per_y * to_float(lane_y()));
    across.depth = depth_per_x * splat(float{kPacketWidth});
    down.depth = depth_per_y * splat(float{kPacketHeight});
    const Floats corner_depth = splat(s.depth[lane]);

    int row_offset = offset_of(s.left[lane], s.top[lane]);
    for (int row = 0; row < rows; ++row, row_offset += kBandPixels, row_start.advance(down)) {
      Walker at = row_start;
      for (int offset = row_offset; offset < row_offset + columns * kLanes; offset += kLanes, at.advance(across)) {
        sink.packet(offset, less(splat(-1), Or3(at.edge[0], at.edge[1], at.edge[2])), at.depth + corner_depth, id);
      }
    }
  }

  static constexpr int kMaxSamples = 768;

  Sink sink_;
  ivec2 last_pixel_;
  int culled_sign_;
  float push_back_;
  int sample_count_ = 0;
  std::array<int32_t, kMaxSamples + kLanes> sample_offsets_;
  std::array<float, kMaxSamples + kLanes> sample_depths_;
  std::array<uint32_t, kMaxSamples + kLanes> sample_ids_;
};

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
