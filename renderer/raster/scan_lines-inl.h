// Scans lines a vector at a time, with the pixels that scan_line() gives. Feature edges are so many and so short that
// its setup and its branches would dominate.
#if defined(DURER_RASTER_SCAN_LINES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_SCAN_LINES_INL_H
#undef DURER_RASTER_SCAN_LINES_INL_H
#else
#define DURER_RASTER_SCAN_LINES_INL_H
#endif

#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// A vector of lines, in subpixels from the tile's origin.
struct Lines {
  std::array<Ints, 2> x;
  std::array<Ints, 2> y;
  std::array<Floats, 2> depth;
  Ints id;
};

template <class Sink>
class LineScanner {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the arrays are written before they are read
  LineScanner(Sink sink, const Tile& tile, int width, float depth_factor)
      : sink_(sink), tile_(tile), width_(width), depth_factor_(depth_factor) {}

  /// Queues the lines that have pixels in the tile. At most kClusterPrimitives may be added.
  HWY_INLINE void add(const Lines& lines, Mask present) {
    const Ints change_x = lines.x[1] - lines.x[0];
    const Ints change_y = lines.y[1] - lines.y[0];
    const Mask is_steep = less(Abs(change_x), Abs(change_y));
    const Ints start = select(is_steep, lines.y[0], lines.x[0]);
    const Ints change = select(is_steep, change_y, change_x);
    const Ints start_across = select(is_steep, lines.x[0], lines.y[0]);
    const Ints change_across = select(is_steep, change_x, change_y);
    const auto pixel_of = [](Ints subpixels)
                              HWY_ATTR { return hn::ShiftRight<kSubpixelBits>(subpixels + splat(kSubpixels / 2)); };
    const Ints begin = Max(pixel_of(start + Min(change, splat(0))), splat(0));
    const Ints end = Min(pixel_of(start + Max(change, splat(0))),
                         select(is_steep, splat(tile_.size.y - 1), splat(tile_.size.x - 1)));
    const Ints side = select(is_steep, splat(tile_.size.x), splat(tile_.size.y));
    const Ints reach = splat(width_);
    const Mask is_beside = Or(less(pixel_of(start_across + Max(change_across, splat(0))) + reach, splat(0)),
                              less(side, pixel_of(start_across + Min(change_across, splat(0))) - reach));
    const Mask has_pixels = AndNot(Or(less(end, begin), is_beside), present);
    const Compactor compact(has_pixels);
    const auto keep = [&](Ints value, Words& words) HWY_ATTR { store(compact(value), &words[count_]); };
    keep(begin, begins_);
    keep(end, ends_);
    keep(start, starts_);
    keep(start_across - splat((width_ - 2) * (kSubpixels / 2)), starts_across_);
    keep(select(is_steep, splat(-1), splat(0)), are_steep_);
    keep(lines.id, ids_);
    keep(bits_as_int(select(equal(change, splat(0)), splat(0.0F), splat(1.0F) / to_float(change))), per_subpixel_);
    keep(bits_as_int(to_float(change_across)), changes_across_);
    keep(bits_as_int(lines.depth[0] * splat(depth_factor_)), depths_);
    keep(bits_as_int((lines.depth[1] - lines.depth[0]) * splat(depth_factor_)), depth_changes_);
    count_ += static_cast<int>(CountTrue(kFloat, has_pixels));
  }

  HWY_INLINE void finish() {
    for (int line = 0; line < count_; ++line) {
      const Mask is_steep = less(splat(are_steep_[line]), splat(0));
      const Ints side = select(is_steep, splat(tile_.size.x), splat(tile_.size.y));
      const auto number = [&](const Words& words) HWY_ATTR { return bits_as_float(splat(words[line])); };
      for (int first = begins_[line]; first <= ends_[line]; first += kLanes) {
        const Ints along = Iota(kInt, first);
        const Floats fraction =
            saturate(to_float(hn::ShiftLeft<kSubpixelBits>(along) - splat(starts_[line])) * number(per_subpixel_));
        const Floats depth = MulAdd(fraction, number(depth_changes_), number(depths_));
        Ints across = hn::ShiftRight<kSubpixelBits>(splat(starts_across_[line]) +
                                                    ConvertTo(kInt, fraction * number(changes_across_)));
        for (int row = 0; row < width_; ++row, across = across + splat(1)) {
          const Mask is_inside =
              And(And(less(splat(-1), across), less(across, side)), less(along, splat(ends_[line] + 1)));
          queue(is_inside, offset_of(select(is_steep, across, along), select(is_steep, along, across)), depth,
                ids_[line]);
        }
      }
    }
    flush();
  }

 private:
  static constexpr int kQueuedSamples = 256;
  using Words = std::array<int32_t, kClusterPrimitives + kLanes>;
  using Samples = std::array<int32_t, kQueuedSamples + kLanes>;

  HWY_INLINE void queue(Mask mask, Ints offsets, Floats depths, int32_t id) {
    const Compactor compact(mask);
    store(compact(offsets), &sample_offsets_[sample_count_]);
    store(bits_as_float(compact(bits_as_int(depths))), &sample_depths_[sample_count_]);
    store(splat(id), &sample_ids_[sample_count_]);
    sample_count_ += static_cast<int>(CountTrue(kFloat, mask));
    if (sample_count_ >= kQueuedSamples) flush();
  }

  HWY_INLINE void flush() {
    const Sink sink = sink_;
    const int count = std::exchange(sample_count_, 0);
    for (int i = 0; i < count; ++i)
      sink.pixel(sample_offsets_[i], sample_depths_[i], static_cast<uint32_t>(sample_ids_[i]));
  }

  Sink sink_;
  const Tile& tile_;
  int width_;
  float depth_factor_;
  int count_ = 0;
  int sample_count_ = 0;
  Words begins_;
  Words ends_;
  Words starts_;
  Words starts_across_;
  Words are_steep_;
  Words ids_;
  // These hold the bits of floats.
  Words per_subpixel_;
  Words changes_across_;
  Words depths_;
  Words depth_changes_;
  Samples sample_offsets_;
  Samples sample_ids_;
  std::array<float, kQueuedSamples + kLanes> sample_depths_;
};

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
