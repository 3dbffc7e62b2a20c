#include "renderer/post/eye_dome.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/post/eye_dome.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Above this slope a neighbour is on another surface, and darkens the pixel no further.
constexpr float kSteepestSlope = 3;
/// A surface at 45 degrees keeps 85% of its brightness, and the foot of an edge about 60%.
constexpr float kDarkening = 0.18F;

/// Loads a vector from `x` onward, with zeros for the positions outside the row.
template <class T>
HWY_INLINE auto load_within(const T* row, int x, int width) {
  if (x >= 0 && x + kLanes <= width) return load(row + x);
  Spilled<T> values{};
  for (int lane = 0; lane < kLanes; ++lane)
    values.lanes[lane] = x + lane >= 0 && x + lane < width ? row[x + lane] : T{};
  return load(values.lanes.data());
}

}  // namespace

/// `rise` gives, for a depth, the change in depth that is a slope of 1 over the radius.
void shade_eye_dome_row(const Plane<float>& depth, vec2 rise, int radius, int y, View<Rgba> colour,
                        LinearImage* linear) {
  const int width = depth.width();
  const float* row = depth.row(y);
  const float* above = depth.row(std::max(y - radius, 0));
  const float* below = depth.row(std::min(y + radius, depth.height() - 1));
  for (int x = 0; x < width; x += kLanes) {
    const Floats own = load(row + x);
    const Mask is_drawn = And(own > splat(0.0F), first_lanes(width - x));
    if (none(is_drawn)) continue;
    const Floats unit = MulAdd(own, splat(rise.x), splat(rise.y));
    Floats sum = splat(0.0F);
    for (const Floats other :
         {load(above + x), load(below + x), load_within(row, x - radius, width), load_within(row, x + radius, width)})
      sum = sum + Clamp(other - own, splat(0.0F), unit * splat(kSteepestSlope));
    const Floats shade = select(is_drawn, unit / MulAdd(sum, splat(kDarkening), unit), splat(1.0F));
    // The factor applies to sRGB values, so linear values are scaled by its square.
    for (size_t c = 0; c < 3 && linear != nullptr; ++c)
      store(load((*linear)[c].row(y) + x) * shade * shade, (*linear)[c].row(y) + x);
    if (!colour) continue;
    const Ints pixels = load_within(colour.row(y), x, width);
    const Ints fraction = round_small(shade * splat(256.0F));
    const Ints green = And(back_to_bytes(odd_bytes(pixels) * fraction), splat(255));
    const Spilled<uint32_t> shaded(
        Or3(back_to_bytes(even_bytes(pixels) * fraction), hn::ShiftLeft<8>(green), And(pixels, splat(0xFF000000U))));
    if (x + kLanes <= width) store(load(shaded.lanes.data()), colour.row(y) + x);
    for (int lane = 0; x + kLanes > width && x + lane < width; ++lane) colour.at(x + lane, y) = shaded[lane];
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(shade_eye_dome_row);

void add_eye_dome_lighting(const Plane<float>& depth, const ViewVolume& volume, int radius, View<Rgba> colour,
                           LinearImage* linear, ThreadPool& pool) {
  // Unprojected, z = (a d + b) / w with w = c d + e. A pixel's height goes as 1 / w, and z changes with d as 1 / w^2.
  const dmat4 inverse = glm::inverse(volume.projection());
  const double determinant = inverse[2][2] * inverse[3][3] - inverse[3][2] * inverse[2][3];
  const vec2 rise =
      dvec2(inverse[2][3], inverse[3][3]) * std::abs(inverse[1][1] * 2 * radius / depth.height() / determinant);
  for_each_row(pool, depth.height(), [&](int y) {
    HWY_DYNAMIC_DISPATCH(shade_eye_dome_row)(depth, rise, radius, y, colour, linear);
  });
}

}  // namespace durer
#endif
