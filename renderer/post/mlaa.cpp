#include "renderer/post/mlaa.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/mlaa.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// An edge is searched this many pixels in each direction. Shallower edges keep slight steps.
constexpr int kReach = 5;
constexpr int kBandRows = 32;
constexpr int kMargin = 16;
/// The edge threshold, for luma in 0..1020. A smaller step is not visible as a staircase.
constexpr float kMinStep = 72;

HWY_INLINE Floats brightness_of(Ints pixels) {
  const Ints red_blue = even_bytes(pixels);
  return to_float(And(red_blue, splat(255)) + hn::ShiftRight<16>(red_blue) +
                  And(hn::ShiftRight<7>(pixels), splat(510)));
}

/// The edge between each pixel and whichever of its two neighbours, `across` ahead or behind, differs more.
struct Edges {
  Mask is_ahead;
  Floats own;
  Floats other;
};

/// Returns the weight with which each pixel is blended toward its neighbour. The edge runs in steps of `along`.
HWY_INLINE Floats coverage(const float* centre, const Edges& edges, std::ptrdiff_t along, std::ptrdiff_t across) {
  const Floats middle = edges.own + edges.other;
  const Floats step = edges.own - edges.other;
  const Floats limit = Abs(step) * splat(0.5F);
  std::array<Floats, 2> lengths;
  std::array<Floats, 2> turns;
  for (size_t side = 0; side < 2; ++side) {
    Mask goes_on = first_lanes(kLanes);
    lengths[side] = splat(0.5F);
    turns[side] = splat(0.0F);
    for (int i = 1; i <= kReach && !none(goes_on); ++i) {
      const float* at = centre + (side == 0 ? i : -i) * along;
      const Floats change = load(at) + select(edges.is_ahead, load(at + across), load(at - across)) - middle;
      turns[side] = select(goes_on, change, turns[side]);
      goes_on = And(goes_on, Abs(change) < limit);
      lengths[side] = lengths[side] + IfThenElseZero(goes_on, splat(1.0F));
    }
    turns[side] = IfThenZeroElse(goes_on, turns[side]);
  }
  // At its nearer end, the edge must step toward this pixel's side.
  const Floats turn = select(lengths[0] < lengths[1], turns[0], turns[1]);
  const Floats fraction = splat(0.5F) - Min(lengths[0], lengths[1]) / (lengths[0] + lengths[1]);
  const Mask is_single = lengths[0] + lengths[1] < splat(1.5F);
  constexpr float kFractionOnDiagonal = 0.2F;
  return select(is_single, splat(kFractionOnDiagonal), IfThenElseZero(turn * step < splat(0.0F), fraction));
}

HWY_INLINE Edges edges_across(const float* centre, std::ptrdiff_t across) {
  const Floats own = load(centre);
  const Mask is_ahead = Abs(load(centre + across) - own) > Abs(load(centre - across) - own);
  return {is_ahead, own, select(is_ahead, load(centre + across), load(centre - across))};
}

HWY_INLINE Ints smoothed(const Image& source, int x, int y, const float* centre, std::ptrdiff_t stride) {
  const Rgba* pixel = &source.at(x, y);
  const Edges level = edges_across(centre, stride);
  const Edges upright = edges_across(centre, 1);
  const Floats level_step = Abs(level.other - level.own);
  const Floats upright_step = Abs(upright.other - upright.own);
  const Mask is_edge = Max(level_step, upright_step) > splat(kMinStep);
  if (none(is_edge)) return load(pixel);
  // The diagonal neighbours give the edge's direction, even at a step.
  const Floats rising = load(centre + stride + 1) - load(centre - stride - 1);
  const Floats falling = load(centre + stride - 1) - load(centre - stride + 1);
  const Mask is_level =
      Abs(rising + falling) + level_step + level_step >= Abs(rising - falling) + upright_step + upright_step;
  Floats fraction = splat(0.0F);
  if (!none(And(is_edge, is_level)))
    fraction = IfThenElseZero(And(is_edge, is_level), coverage(centre, level, 1, stride));
  if (!none(AndNot(is_level, is_edge)))
    fraction = select(AndNot(is_level, is_edge), coverage(centre, upright, stride, 1), fraction);
  const auto rows = static_cast<std::ptrdiff_t>(source.stride());
  const Ints other = select(is_level, select(level.is_ahead, load(pixel + rows), load(pixel - rows)),
                            select(upright.is_ahead, load(pixel + 1), load(pixel - 1)));
  return blend_pixels(load(pixel), other, round_small(fraction * splat(256.0F)));
}

}  // namespace

void smooth_band(const Image& source, int band, Plane<float>& brightness, Image& target) {
  const int top = band * kBandRows;
  const int width = source.width();
  brightness.resize({static_cast<int>(source.stride()) + 2 * kMargin, kBandRows + 2 * kReach});
  for (int row = 0; row < brightness.height(); ++row) {
    const Rgba* pixels = source.row(std::clamp(top + row - kReach, 0, source.height() - 1));
    float* first = &brightness.at(kMargin, row);
    for (int x = 0; x < width; x += kLanes) store(brightness_of(load(pixels + x)), first + x);
    std::fill(brightness.row(row), first, first[0]);
    std::fill(first + width, brightness.row(row) + brightness.width(), first[width - 1]);
  }
  for (int y = top; y < std::min(top + kBandRows, source.height()); ++y) {
    const float* centre = &brightness.at(kMargin, y - top + kReach);
    const bool is_outermost = y == 0 || y == source.height() - 1;
    for (int x = 0; x < width; x += kLanes) {
      store(is_outermost ? load(&source.at(x, y))
                         : smoothed(source, x, y, centre + x, static_cast<std::ptrdiff_t>(brightness.stride())),
            &target.at(x, y));
    }
    for (const int x : {0, width - 1}) target.at(x, y) = source.at(x, y);
  }
}

size_t band_count(int height) { return static_cast<size_t>(divide_up(height, kBandRows)); }

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(smooth_band);
HWY_EXPORT(band_count);

void Mlaa::smooth(const Image& source, Image& target) {
  target.resize(source.size());
  const auto smooth_one = [&](size_t band, int worker) {
    HWY_DYNAMIC_DISPATCH(smooth_band)(source, static_cast<int>(band), rows_[static_cast<size_t>(worker)], target);
  };
  pool_.for_each(HWY_DYNAMIC_DISPATCH(band_count)(source.height()), smooth_one, Priority::Frame);
}

}  // namespace durer
#endif
