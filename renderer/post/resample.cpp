#include "renderer/post/resample.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/resample.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/raster/job.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// Writes pixels_from(x) over the columns of `area`, and no further.
template <class Source>
HWY_INLINE void write_row(const PixelRect& area, ByteOrder order, Rgba* row, const Source& pixels_from) {
  const auto ordered = [&](int x) HWY_ATTR {
    const Ints pixels = pixels_from(x);
    if (order == ByteOrder::RedFirst) return pixels;
    const Ints red_blue = And(pixels, splat(0x00FF00FF));
    return Or(Xor(pixels, red_blue), Or(hn::ShiftLeft<16>(red_blue), hn::ShiftRight<16>(red_blue)));
  };
  // Vectors are aligned to the start of the row, because that is how the source's rows are padded.
  for (int x = area.first.x / kLanes * kLanes; x < area.end.x; x += kLanes) {
    const Ints pixels = ordered(x);
    const int first = std::max(x, area.first.x);
    const int end = std::min(x + kLanes, area.end.x);
    if (end - first == kLanes) {
      store(pixels, row + x);
    } else {
      const Spilled<Rgba> part(pixels);
      std::copy(part.lanes.begin() + (first - x), part.lanes.begin() + (end - x), row + first);
    }
  }
}

void resample_row(View<const Rgba> source, View<Rgba> target, const PixelRect& area, ByteOrder order, int y) {
  const ivec2 size = target.size();
  if (source.size() == size)
    return write_row(area, order, target.row(y), [&](int x) HWY_ATTR { return load(source.row(y) + x); });
  const vec2 step = vec2(source.size()) / vec2(size);
  const int down = std::max(0, static_cast<int>(((static_cast<float>(y) + 0.5F) * step.y - 0.5F) * 256));
  const Rgba* upper = source.row(down >> 8);
  const Rgba* lower = source.row(std::min((down >> 8) + 1, source.height - 1));
  std::array<uint32_t, kMaxImageSide + 2 * kLanes + 1> row;
  for (int x = 0; x < source.width; x += kLanes)
    store(blend_pixels(load(upper + x), load(lower + x), splat(down & 255)), &row[x]);
  std::fill_n(&row[source.width], kLanes + 1, row[source.width - 1]);

  write_row(area, order, target.row(y), [&](int x) HWY_ATTR {
    const Floats centre = Iota(kFloat, static_cast<float>(x) + 0.5F);
    const Ints across = Clamp(NearestInt(MulSub(centre, splat(step.x * 256), splat(128.0F))), splat(0),
                              splat((source.width - 1) * 256));
    const Ints left = hn::ShiftRight<8>(across);
    Ints from;
    Ints to;
    if (step.x <= 1) {
      // When enlarging, a vector's sources lie within one vector of the first.
      const int32_t first = GetLane(left);
      const auto lanes = IndicesFromVec(kInt, Min(left - splat(first), splat(kLanes - 1)));
      from = TableLookupLanes(load(&row[first]), lanes);
      to = TableLookupLanes(load(&row[first + 1]), lanes);
    } else {
      from = to = BitCast(kInt, GatherIndex(kUint, row.data(), left));
    }
    return blend_pixels(from, to, And(across, splat(255)));
  });
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(resample_row);

void resample(const Image& source, View<Rgba> target, const PixelRect& area, ByteOrder order, ThreadPool& pool) {
  for_each_row(pool, area.end.y - area.first.y, [&](int row) {
    HWY_DYNAMIC_DISPATCH(resample_row)(source.view(), target, area, order, area.first.y + row);
  });
}

}  // namespace durer
#endif
