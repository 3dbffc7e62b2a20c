#include "renderer/post/resample.h"

#include <hwy/cache_control.h>

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/resample.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Rows are enlarged in strips of this many target pixels, whose buffers stay in the first-level cache.
constexpr int kStripWidth = 1024;

HWY_INLINE Ints swap_red_blue(Ints pixels) {
  const Ints red_blue = even_bytes(pixels);
  return Or3(Xor(pixels, red_blue), hn::ShiftLeft<16>(red_blue), hn::ShiftRight<16>(red_blue));
}

/// Writes the lanes of a vector at column `x` that lie within `area`.
HWY_INLINE void write_pixels(Ints pixels, int x, const PixelRect& area, bool streams, Rgba* row) {
  if (HWY_LIKELY(x >= area.first.x && x + kLanes <= area.end.x))
    return streams ? Stream(BitCast(kUint, pixels), kUint, row + x) : store(pixels, row + x);
  const Spilled<Rgba> part(pixels);
  for (int at = std::max(x, area.first.x); at < std::min(x + kLanes, area.end.x); ++at) row[at] = part[at - x];
}

/// The window's memory is not read again by this program, so it is written past the cache if it is aligned.
HWY_INLINE bool can_stream(View<Rgba> target, ByteOrder order) {
  return order == ByteOrder::BlueFirst && reinterpret_cast<uintptr_t>(target.pixels) % sizeof(Ints) == 0 &&
         target.stride % kLanes == 0;
}

/// An unsharp mask that cancels the blur of bilinear interpolation. The result is clamped to the range of the pixel and
/// its four neighbours, so edges become steeper without halos, as in contrast-adaptive sharpening.
HWY_INLINE void sharpen_pixels(const Rgba* above, const Rgba* pixels, const Rgba* below, Rgba* to) {
  const hn::CappedTag<uint8_t, size_t{4} * kLanes> tag;
  for (size_t i = 0; i < sizeof(Rgba) * kLanes; i += Lanes(tag)) {
    const auto at = [&](const Rgba* from) HWY_ATTR { return LoadU(tag, reinterpret_cast<const uint8_t*>(from) + i); };
    const auto own = at(pixels);
    const auto left = at(pixels - 1);
    const auto right = at(pixels + 1);
    // AverageRound rounds up. Inverting its arguments and its result makes it round down, which cancels the bias.
    const auto mean = Not(AverageRound(Not(AverageRound(left, right)), Not(AverageRound(at(above), at(below)))));
    const auto sharp = SaturatedSub(SaturatedAdd(own, SaturatedSub(own, mean)), SaturatedSub(mean, own));
    const auto lowest = Min(Min(Min(left, right), Min(at(above), at(below))), own);
    const auto highest = Max(Max(Max(left, right), Max(at(above), at(below))), own);
    StoreU(Min(Max(sharp, lowest), highest), tag, reinterpret_cast<uint8_t*>(to) + i);
  }
}

/// Returns the source position of a target pixel's centre, in 256ths of a pixel.
HWY_INLINE int source_position(int target, int source_size, int target_size) {
  const int64_t position = (int64_t{2} * target + 1) * source_size * 128 / target_size - 128;
  return static_cast<int>(std::clamp<int64_t>(position, 0, int64_t{source_size - 1} * 256));
}

/// Enlarges one strip separably. Each source row is sharpened and interpolated horizontally once, and then serves all
/// the target rows next to it.
class StripEnlarger {
 public:
  StripEnlarger(View<const Rgba> source, View<Rgba> target, ByteOrder order, int first, int end)
      : source_(source),
        target_(target),
        swaps_(order == ByteOrder::BlueFirst),
        streams_(can_stream(target, order)),
        first_(first),
        vectors_(divide_up(end - first, kLanes)) {
    const float step = 256.0F * static_cast<float>(source.width) / static_cast<float>(target.width);
    for (int i = 0; i < vectors_; ++i) {
      const Floats centre = Iota(kFloat, 0) + splat(static_cast<float>(first + i * kLanes) + 0.5F);
      const Ints across =
          Clamp(round_small(MulSub(centre, splat(step), splat(128.0F))), splat(0), splat((source.width - 1) * 256));
      const Ints left = hn::ShiftRight<8>(across);
      starts_[i] = GetLane(left);
      // When enlarging, a vector's sources lie within one vector of the first.
      lanes_[i] = Min(left - splat(starts_[i]), splat(kLanes - 1));
      weights_[i] = fraction_of(across);
    }
  }

  HWY_INLINE void run(const PixelRect area) {
    const int first = first_;
    const bool streams = streams_;
    int loaded = -1;
    for (int y = area.first.y; y < area.end.y; ++y) {
      const int down = source_position(y, source_.height, target_.height);
      const int top = down >> 8;
      for (loaded = std::max(loaded, top - 1); loaded <= top;) load_row(++loaded);
      const ChannelPairs* upper = rows_[top % 2].data();
      const ChannelPairs* lower = rows_[1 - top % 2].data();
      const Ints weight = fraction_of(splat(down));
      Rgba* row = target_.row(y);
      for (int i = 0, count = vectors_; i < count; ++i)
        write_pixels(join_channels(blend_channels(upper[i], lower[i], weight)), first + i * kLanes, area, streams, row);
    }
  }

 private:
  HWY_INLINE void load_row(int y) {
    const auto row_at = [&](int row) { return source_.row(std::clamp(row, 0, source_.height - 1)); };
    const Rgba* above = row_at(y - 1);
    const Rgba* pixels = row_at(y);
    const Rgba* below = row_at(y + 1);
    const int width = source_.width;
    const int begin = starts_[0] / kLanes * kLanes;
    for (int x = begin, last = starts_[vectors_ - 1] + kLanes; x <= last; x += kLanes) {
      Rgba* to = &sharpened_[x - begin];
      if (HWY_LIKELY(x > 0 && x + kLanes < width)) {
        sharpen_pixels(above + x, pixels + x, below + x, to);
      } else {
        for (int i = 0; i < kLanes; ++i) to[i] = pixels[std::min(x + i, width - 1)];
      }
    }
    ChannelPairs* row = rows_[y % 2].data();
    const bool swaps = swaps_;
    for (int i = 0, count = vectors_; i < count; ++i) {
      const auto lanes = IndicesFromVec(kInt, lanes_[i]);
      const Rgba* from = &sharpened_[starts_[i] - begin];
      ChannelPairs pairs = blend_channels(split_channels(TableLookupLanes(load(from), lanes)),
                                          split_channels(TableLookupLanes(load(from + 1), lanes)), weights_[i]);
      if (swaps) pairs.red_blue = Or(hn::ShiftLeft<16>(pairs.red_blue), hn::ShiftRight<16>(pairs.red_blue));
      row[i].red_blue = pairs.red_blue;
      row[i].green_alpha = pairs.green_alpha;
    }
  }

  static constexpr size_t kVectors = kStripWidth / kLanes;

  std::array<Ints, kVectors> lanes_;
  std::array<Ints, kVectors> weights_;
  /// The last two source rows at the target's width. Row y is at index y % 2.
  std::array<std::array<ChannelPairs, kVectors>, 2> rows_;
  std::array<Rgba, kStripWidth + 4 * kLanes> sharpened_;
  std::array<int, kVectors> starts_;
  View<const Rgba> source_;
  View<Rgba> target_;
  bool swaps_;
  bool streams_;
  int first_;
  int vectors_;
};

}  // namespace

void resample_area(View<const Rgba> source, View<Rgba> target, const PixelRect area, ByteOrder order) {
  // Vectors are aligned to the start of the row, because that is how the source's rows are padded.
  const int first = area.first.x / kLanes * kLanes;
  const bool streams = can_stream(target, order);
  const bool is_copy = source.size() == target.size();
  if (!is_copy && source.width <= target.width) {
    for (int x = first; x < area.end.x; x += kStripWidth)
      StripEnlarger(source, target, order, x, std::min(x + kStripWidth, area.end.x)).run(area);
    return hwy::FlushStream();
  }
  for (int y = area.first.y; y < area.end.y; ++y) {
    const Rgba* from = source.row((source_position(y, source.height, target.height) + 128) >> 8);
    Rgba* row = target.row(y);
    for (int x = first; x < area.end.x; x += kLanes) {
      Spilled<Rgba> nearest;
      for (int i = 0; i < kLanes && !is_copy; ++i)
        nearest.lanes[i] = from[(source_position(x + i, source.width, target.width) + 128) >> 8];
      const Ints pixels = load(is_copy ? from + x : nearest.lanes.data());
      write_pixels(order == ByteOrder::BlueFirst ? swap_red_blue(pixels) : pixels, x, area, streams, row);
    }
  }
  hwy::FlushStream();
}

void composite_layer(const Image& layer, ivec2 origin, View<Rgba> target) {
  const auto over = [](Ints front, Ints behind) HWY_ATTR {
    const Ints alpha = And(hn::ShiftRight<24>(front), splat(255));
    const Ints fraction = alpha + hn::ShiftRight<7>(alpha);
    const Ints through = Or(odd_bytes(even_bytes(behind) * fraction),
                            And(And(hn::ShiftRight<8>(behind), splat(255)) * fraction, splat(0xFF00)));
    return Or(front + through, splat(0xFF000000U));
  };
  for (int y = 0; y < layer.height(); ++y) {
    const Rgba* front = layer.row(y);
    Rgba* row = &target.at(origin.x, origin.y + y);
    int x = 0;
    for (const int width = layer.width(); x + kLanes <= width; x += kLanes)
      store(over(load(front + x), load(row + x)), row + x);
    for (; x < layer.width(); ++x) row[x] = static_cast<Rgba>(GetLane(over(splat(front[x]), splat(row[x]))));
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(resample_area);
HWY_EXPORT(composite_layer);

void resample(const Image& source, View<Rgba> target, const PixelRect& area, ByteOrder order, ThreadPool& pool) {
  // Each task loads one source row that the previous task also loaded.
  constexpr size_t kRowsPerTask = 64;
  const auto resample_rows = [&](size_t begin, size_t end) {
    const PixelRect rows{{area.first.x, area.first.y + static_cast<int>(begin)},
                         {area.end.x, area.first.y + static_cast<int>(end)}};
    HWY_DYNAMIC_DISPATCH(resample_area)(source.view(), target, rows, order);
  };
  pool.for_ranges(static_cast<size_t>(area.end.y - area.first.y), kRowsPerTask, resample_rows, Priority::Frame);
}

void composite(const Image& layer, ivec2 origin, View<Rgba> target) {
  HWY_DYNAMIC_DISPATCH(composite_layer)(layer, origin, target);
}

}  // namespace durer
#endif
