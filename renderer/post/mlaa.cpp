// Edges are found and followed in 8-bit luma, so that one vector covers four times as many pixels as it has colours.
#include "renderer/post/mlaa.h"

#include <hwy/cache_control.h>
#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/mlaa.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

using ByteTag = hn::CappedTag<uint8_t, 64>;
constexpr ByteTag kByte;
constexpr int kByteLanes = static_cast<int>(hn::MaxLanes(kByte));
using Bytes = hn::Vec<ByteTag>;
using ByteMask = hn::Mask<ByteTag>;

/// An edge is searched this many pixels in each direction. Shallower edges keep slight steps.
constexpr int kReach = 5;
constexpr int kMargin = 64 + 16;
/// The edge threshold in luma. A smaller step is not visible as a staircase.
constexpr uint8_t kMinStep = 18;

/// The blend weight in 256ths, at index longer * (longer - 1) / 2 + shorter, where these are the unequal numbers of
/// pixels for which an edge continues on the two sides. The last entry is for a diagonal edge.
constexpr size_t kDiagonal = 15;
alignas(16) constexpr std::array<uint8_t, 16> kWeights = [] {
  std::array<uint8_t, 16> weights{};
  for (int longer = 1, index = 0; longer <= kReach; ++longer) {
    for (int shorter = 0; shorter < longer; ++shorter)
      weights[index++] = static_cast<uint8_t>(128 * (longer - shorter) / (longer + shorter + 1));
  }
  weights[kDiagonal] = 256 / 5;
  return weights;
}();
alignas(16) constexpr std::array<uint8_t, 16> kTriangular{0, 0, 1, 3, 6, 10};

HWY_INLINE Bytes bytes_at(const uint8_t* from) { return LoadU(kByte, from); }
HWY_INLINE Bytes distance(Bytes a, Bytes b) { return Or(SaturatedSub(a, b), SaturatedSub(b, a)); }
HWY_INLINE ByteMask is_at_most(Bytes a, Bytes b) { return Eq(SaturatedSub(a, b), Zero(kByte)); }
HWY_INLINE Bytes look_up(const std::array<uint8_t, 16>& table, Bytes index) {
#if HWY_TARGET == HWY_SCALAR
  return Set(kByte, table[GetLane(index)]);
#else
  return TableLookupBytes(LoadDup128(kByte, table.data()), index);
#endif
}

/// The edge between each pixel and whichever of its two neighbours, `across` ahead or behind, differs more.
struct Edges {
  ByteMask is_behind;
  Bytes other;
  Bytes step;
};

HWY_INLINE Edges edges_across(const uint8_t* centre, std::ptrdiff_t across) {
  const Bytes to_ahead = distance(bytes_at(centre + across), bytes_at(centre));
  const Bytes to_behind = distance(bytes_at(centre - across), bytes_at(centre));
  const ByteMask is_behind = is_at_most(to_ahead, to_behind);
  return {is_behind, IfThenElse(is_behind, bytes_at(centre - across), bytes_at(centre + across)),
          Max(to_ahead, to_behind)};
}

/// Returns the weight with which each pixel is blended toward its neighbour. The edge runs in steps of `along`.
HWY_INLINE Bytes coverage(const uint8_t* centre, const Edges& edges, std::ptrdiff_t along, std::ptrdiff_t across) {
  const Bytes own = bytes_at(centre);
  const Bytes middle = AverageRound(own, edges.other);
  const Bytes limit = hn::ShiftRight<2>(edges.step);
  std::array<Bytes, 2> lengths;
  std::array<Bytes, 2> ends;
  for (size_t side = 0; side < 2; ++side) {
    ByteMask goes_on = Eq(own, own);
    lengths[side] = Zero(kByte);
    ends[side] = middle;
    for (int i = 1; i <= kReach; ++i) {
      const uint8_t* at = centre + (side == 0 ? i : -i) * along;
      const Bytes mean =
          AverageRound(bytes_at(at), IfThenElse(edges.is_behind, bytes_at(at - across), bytes_at(at + across)));
      ends[side] = IfThenElse(goes_on, mean, ends[side]);
      goes_on = And(goes_on, is_at_most(distance(mean, middle), limit));
      lengths[side] = lengths[side] - VecFromMask(kByte, goes_on);
    }
  }
  // At its nearer end, the edge must step toward this pixel's side.
  const Bytes end = IfThenElse(is_at_most(lengths[1], lengths[0]), ends[1], ends[0]);
  const ByteMask steps_inward = Xor(is_at_most(end, middle), is_at_most(own, edges.other));
  const Bytes longer = Max(lengths[0], lengths[1]);
  const Bytes weight = look_up(kWeights, look_up(kTriangular, longer) + Min(lengths[0], lengths[1]));
  return IfThenElse(Eq(longer, Zero(kByte)), Set(kByte, kWeights[kDiagonal]),
                    IfThenElseZero(AndNot(Eq(lengths[0], lengths[1]), steps_inward), weight));
}

/// A run of up to this many pixels of a row is processed in three loops: over all pixels, over those near an edge, and
/// over those that change. Each loop lists the work of the next, which avoids unpredictable branches.
constexpr int kRunPixels = 2048;

/// For each pixel of a run, the weight of a neighbour, and which one that is.
struct alignas(64) Blends {
  static constexpr uint8_t kHorizontalEdge = 1;
  static constexpr uint8_t kBehind = 2;
  std::array<uint8_t, kRunPixels> weights;
  std::array<uint8_t, kRunPixels> directions;
};

HWY_INLINE bool has_edge(const uint8_t* centre, std::ptrdiff_t stride) {
  const std::array<Bytes, 4> around{bytes_at(centre - 1), bytes_at(centre + 1), bytes_at(centre - stride),
                                    bytes_at(centre + stride)};
  const Bytes lowest = Min(Min(around[0], around[1]), Min(around[2], around[3]));
  const Bytes highest = Max(Max(around[0], around[1]), Max(around[2], around[3]));
  const Bytes step = Max(SaturatedSub(highest, bytes_at(centre)), SaturatedSub(bytes_at(centre), lowest));
  return !AllTrue(kByte, is_at_most(step, Set(kByte, kMinStep)));
}

HWY_INLINE void find_blends(const uint8_t* centre, std::ptrdiff_t stride, int at, Blends& blends) {
  const Edges horizontal = edges_across(centre, stride);
  const Edges vertical = edges_across(centre, 1);
  const ByteMask is_flat = is_at_most(Max(horizontal.step, vertical.step), Set(kByte, kMinStep));

  // The diagonal neighbours give the edge's direction, even at a step.
  const Bytes up_left = bytes_at(centre - stride - 1);
  const Bytes up_right = bytes_at(centre - stride + 1);
  const Bytes down_left = bytes_at(centre + stride - 1);
  const Bytes down_right = bytes_at(centre + stride + 1);
  const ByteMask is_horizontal = is_at_most(
      AverageRound(distance(AverageRound(up_left, down_left), AverageRound(up_right, down_right)), vertical.step),
      AverageRound(distance(AverageRound(up_left, up_right), AverageRound(down_left, down_right)), horizontal.step));
  const ByteMask along_x = AndNot(is_flat, is_horizontal);
  const ByteMask along_y = Not(Or(is_flat, is_horizontal));
  Bytes weights = Zero(kByte);
  if (!AllFalse(kByte, along_x)) weights = IfThenElseZero(along_x, coverage(centre, horizontal, 1, stride));
  if (!AllFalse(kByte, along_y)) weights = IfThenElse(along_y, coverage(centre, vertical, stride, 1), weights);
  const ByteMask is_behind = Or(And(along_x, horizontal.is_behind), And(along_y, vertical.is_behind));
  StoreU(weights, kByte, &blends.weights[at]);
  StoreU(Or(IfThenElseZero(is_horizontal, Set(kByte, Blends::kHorizontalEdge)),
            IfThenElseZero(is_behind, Set(kByte, Blends::kBehind))),
         kByte, &blends.directions[at]);
}

/// Writes the luma of the columns from `first` to `end`, and repeats the outermost values into the margins.
HWY_INLINE void find_luma(const Rgba* pixels, const Rgba* next, int first, int end, uint8_t* luma) {
  const hn::Rebind<uint8_t, IntTag> narrow;
  for (int x = first; x < end; x += kLanes) {
    hwy::Prefetch(next + x);
    const Ints pixel = load(pixels + x);
#if HWY_TARGET == HWY_SCALAR
    const auto channel = [&](int index) { return channel_of(static_cast<Rgba>(GetLane(pixel)), index); };
    StoreU(Set(narrow, static_cast<uint8_t>(((channel(0) + channel(2) + 1) / 2 + channel(1) + 1) / 2)), narrow,
           luma + x);
#else
    const Bytes red_blue = AverageRound(BitCast(kByte, pixel), BitCast(kByte, hn::ShiftRight<16>(pixel)));
    const Bytes mean = AverageRound(red_blue, BitCast(kByte, hn::ShiftRight<8>(pixel)));
    StoreU(U8FromU32(And(BitCast(kUint, mean), Set(kUint, 255))), narrow, luma + x);
#endif
  }
  std::fill_n(luma + first - 16, 16, luma[first]);
  std::fill_n(luma + end, kMargin, luma[end - 1]);
}

}  // namespace

/// `band` starts at a multiple of 16 columns, and excludes the image's first and last rows.
void find_changes(const Image& image, const PixelRect& band, Plane<uint8_t>& luma, Mlaa::Changes& changes) {
  const hn::Rebind<uint8_t, IntTag> narrow;
  const auto source = [&](int row) {
    return image.row(std::clamp(band.first.y + row - kReach, 0, image.height() - 1));
  };
  for (int row = 0; row < band.end.y - band.first.y + 2 * kReach; ++row)
    find_luma(source(row), source(row + 1), band.first.x, band.end.x, &luma.at(kMargin, row));
  const auto rows = static_cast<std::ptrdiff_t>(image.stride());
  const auto stride = static_cast<std::ptrdiff_t>(luma.stride());
  for (int y = band.first.y; y < band.end.y; ++y) {
    const uint8_t* centre = &luma.at(kMargin, y - band.first.y + kReach);
    const Rgba* row = image.row(y);
    int count = 0;
    Rgba* changed = changes.pixels.row(y);
    uint16_t* columns = changes.columns.row(y);
    for (int first = band.first.x; first < band.end.x; first += kRunPixels) {
      const int length = std::min(kRunPixels, band.end.x - first);
      std::array<int, kRunPixels / kByteLanes + 1> near_edges;
      size_t near_count = 0;
      for (int at = 0; at < length; at += kByteLanes) {
        near_edges[near_count] = at;
        near_count += has_edge(centre + first + at, stride) ? 1 : 0;
      }
      Blends blends;
      for (size_t i = 0; i < near_count; ++i)
        find_blends(centre + first + near_edges[i], stride, near_edges[i], blends);
      std::array<int, kRunPixels / kLanes + 1> changing;
      size_t changing_count = 0;
      for (size_t i = 0; i < near_count; ++i) {
        for (int at = near_edges[i]; at < near_edges[i] + kByteLanes; at += kLanes) {
          changing[changing_count] = at;
          changing_count +=
              static_cast<size_t>(!AllTrue(narrow, Eq(LoadU(narrow, &blends.weights[at]), Zero(narrow)))) &
              static_cast<size_t>(at < length);
        }
      }
      for (size_t i = 0; i < changing_count; ++i, changed += kLanes) {
        const int at = changing[i];
        const Ints direction = PromoteTo(kInt, LoadU(narrow, &blends.directions[at]));
        const auto has = [&](int32_t bit) HWY_ATTR { return RebindMask(kFloat, TestBit(direction, splat(bit))); };
        const Rgba* pixel = row + first + at;
        const Ints other =
            select(has(Blends::kHorizontalEdge), select(has(Blends::kBehind), load(pixel - rows), load(pixel + rows)),
                   select(has(Blends::kBehind), load(pixel - 1), load(pixel + 1)));
        store(blend_pixels(load(pixel), other, PromoteTo(kInt, LoadU(narrow, &blends.weights[at]))), changed);
        columns[count++] = static_cast<uint16_t>(first + at);
      }
    }
    changes.counts[y] = count;
  }
}

void apply_changes(const Mlaa::Changes& changes, int y, Image& image) {
  Rgba* row = image.row(y);
  // The outermost columns have no neighbour on one side, and stay as they are.
  const std::array<Rgba, 2> outermost{row[0], row[image.width() - 1]};
  for (int i = 0; i < changes.counts[y]; ++i)
    store(load(&changes.pixels.at(i * kLanes, y)), row + changes.columns.at(i, y));
  row[0] = outermost[0];
  row[image.width() - 1] = outermost[1];
}

ivec2 luma_size(ivec2 band) { return band + ivec2(2 * kMargin, 2 * kReach); }

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(find_changes);
HWY_EXPORT(apply_changes);
HWY_EXPORT(luma_size);

void Mlaa::smooth(Image& image, const PixelRect& area) {
  // The luma of a band stays in the second-level cache, and its extra rows add a fifth.
  constexpr int kBandRows = 48;
  constexpr int kAlignment = 16;
  const ivec2 first(std::max(area.first.x - 1, 0) / kAlignment * kAlignment, std::max(area.first.y - 1, 1));
  const ivec2 end = glm::min(area.end + 1, image.size() - ivec2(0, 1));
  if (first.x >= end.x || first.y >= end.y) return;
  changes_.pixels.resize(image.size());
  changes_.columns.resize(image.size());
  changes_.counts.resize(image.height());
  for (Plane<uint8_t>& luma : luma_) luma.resize(HWY_DYNAMIC_DISPATCH(luma_size)({image.width(), kBandRows}));
  const auto find_in_band = [&](size_t band, int worker) {
    const int top = first.y + static_cast<int>(band) * kBandRows;
    HWY_DYNAMIC_DISPATCH(find_changes)
    (image, {{first.x, top}, {end.x, std::min(top + kBandRows, end.y)}}, luma_[worker], changes_);
  };
  pool_.for_each(divide_up(end.y - first.y, kBandRows), find_in_band, Priority::Frame);
  for_each_row(pool_, end.y - first.y, [&](int row) {
    HWY_DYNAMIC_DISPATCH(apply_changes)(changes_, first.y + row, image);
  });
}

}  // namespace durer
#endif
