#include "renderer/picture/resample.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/picture/resample.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/raster/job.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

HWY_INLINE Ints blend_pixels(Ints from, Ints to, Ints share) {
  return Or(back_to_bytes(blend_pairs(even_bytes(from), even_bytes(to), share)),
            hn::ShiftLeft<8>(back_to_bytes(blend_pairs(odd_bytes(from), odd_bytes(to), share))));
}

}  // namespace

void resample_row(View<const Rgba> source, ivec2 size, int y, Rgba* pixels) {
  const vec2 step = vec2(source.size()) / vec2(size);
  const int down = std::max(0, static_cast<int>(((static_cast<float>(y) + 0.5F) * step.y - 0.5F) * 256));
  const Rgba* upper = source.row(down >> 8);
  const Rgba* lower = source.row(std::min((down >> 8) + 1, source.height - 1));
  std::array<uint32_t, kLargestPicture + 2 * kLanes + 1> row;
  for (int x = 0; x < source.width; x += kLanes)
    store(blend_pixels(load(upper + x), load(lower + x), splat(down & 255)), &row[x]);
  std::fill_n(&row[source.width], kLanes + 1, row[source.width - 1]);

  for (int x = 0; x < size.x; x += kLanes) {
    const Floats centre = Iota(kFloat, static_cast<float>(x) + 0.5F);
    const Ints across = Clamp(NearestInt(MulSub(centre, splat(step.x * 256), splat(128.0F))), splat(0),
                              splat((source.width - 1) * 256));
    const Ints left = hn::ShiftRight<8>(across);
    Ints from;
    Ints to;
    if (step.x <= 1) {
      // When enlarging, a vector's sources lie within one vector of the first.
      const int32_t first = GetLane(left);
      const auto order = IndicesFromVec(kInt, Min(left - splat(first), splat(kLanes - 1)));
      from = TableLookupLanes(load(&row[first]), order);
      to = TableLookupLanes(load(&row[first + 1]), order);
    } else {
      from = to = BitCast(kInt, GatherIndex(kUint, row.data(), left));
    }
    store(blend_pixels(from, to, And(across, splat(255))), pixels + x);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(resample_row);

void resample(const Image& source, Image& target, ThreadPool& pool) {
  for_each_row(pool, target.height(), [&](int y) {
    if (source.size() == target.size()) {
      std::copy_n(source.row(y), source.width(), target.row(y));
    } else {
      HWY_DYNAMIC_DISPATCH(resample_row)(source.view(), target.size(), y, target.row(y));
    }
  });
}

}  // namespace durer
#endif
