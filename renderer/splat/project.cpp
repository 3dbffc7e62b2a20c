// Projects 3D Gaussians to 2D ones (EWA splatting, Zwicker et al., 2001), and evaluates their colours.
#include <algorithm>
#include <cmath>
#include "renderer/splat/splat_frame.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/splat/project.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"
#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// The variance in square pixels that the image model adds to every splat.
constexpr float kDilation = 0.3F;
/// The least variance in square samples. It keeps the slopes of u and v within their fixed-point range, and filters a
/// frame at half rate.
constexpr float kMinSampleVariance = 0.1F;
/// The projection's linear approximation fails for centres that lie further outside the image than this fraction of its
/// size.
constexpr float kGuardBand = 0.2F;
constexpr float kMaxAlpha = 0.99F;

template <class T>
HWY_INLINE Ints load_widened(const T* values) {
  return PromoteTo(kInt, LoadU(hn::Rebind<T, IntTag>(), values));
}

/// The words and harmonics of a vector of splats.
struct SplatLanes {
  const int16_t* words;
  const int8_t* harmonics;

  [[nodiscard]] HWY_INLINE Floats word(size_t index) const {
    return to_float(load_widened(words + index * kNodePoints));
  }
  [[nodiscard]] HWY_INLINE Floats bfloat(size_t index) const {
    return bits_as_float(hn::ShiftLeft<16>(load_widened(words + index * kNodePoints)));
  }
  [[nodiscard]] HWY_INLINE Floats3 coefficient(size_t index) const {
    const int8_t* red = harmonics + 3 * index * kNodePoints;
    return {to_float(load_widened(red)), to_float(load_widened(red + kNodePoints)),
            to_float(load_widened(red + size_t{2} * kNodePoints))};
  }
};

/// `d` is the unit direction from the eye. The basis is the real spherical harmonics with the Condon-Shortley phase.
HWY_INLINE Floats3 sum_harmonics(const SplatLanes& lanes, int degree, const Floats3& d) {
  Floats3 sum = lanes.coefficient(0) * (splat(-0.48860251F) * d.y);
  sum = mul_add(lanes.coefficient(1), splat(0.48860251F) * d.z, sum);
  sum = mul_add(lanes.coefficient(2), splat(-0.48860251F) * d.x, sum);
  if (degree < 2) return sum;

  const Floats xx = d.x * d.x;
  const Floats yy = d.y * d.y;
  const Floats zz = d.z * d.z;
  sum = mul_add(lanes.coefficient(3), splat(1.0925484F) * d.x * d.y, sum);
  sum = mul_add(lanes.coefficient(4), splat(-1.0925484F) * d.z * d.y, sum);
  sum = mul_add(lanes.coefficient(5), polynomial(zz, -0.31539157F, 0.9461747F), sum);
  sum = mul_add(lanes.coefficient(6), splat(-1.0925484F) * d.z * d.x, sum);
  sum = mul_add(lanes.coefficient(7), splat(0.54627422F) * (xx - yy), sum);
  if (degree < 3) return sum;

  const Floats tesseral = polynomial(zz, 0.4570458F, -2.285229F);
  sum = mul_add(lanes.coefficient(8), splat(-0.59004359F) * d.y * MulSub(splat(3.0F), xx, yy), sum);
  sum = mul_add(lanes.coefficient(9), splat(2.8906114F) * d.x * d.y * d.z, sum);
  sum = mul_add(lanes.coefficient(10), tesseral * d.y, sum);
  sum = mul_add(lanes.coefficient(11), polynomial(zz, -1.119529F, 1.8658817F) * d.z, sum);
  sum = mul_add(lanes.coefficient(12), tesseral * d.x, sum);
  sum = mul_add(lanes.coefficient(13), splat(1.4453057F) * d.z * (xx - yy), sum);
  return mul_add(lanes.coefficient(14), splat(-0.59004359F) * d.x * NegMulAdd(splat(3.0F), yy, xx), sum);
}

HWY_INLINE Floats3 colour_of_splats(const SplatLanes& lanes, int degree, const Floats3& centre, const vec4& eye) {
  const Floats3 base = Floats3{lanes.word(kBaseColour), lanes.word(kBaseColour + 1), lanes.word(kBaseColour + 2)} *
                       splat(1 / kSplatColourOne);
  if (degree == 0) return base;
  const Floats3 direction = normalize(mul_add(centre, splat(eye.w), splat(-vec3(eye))));
  return mul_add(sum_harmonics(lanes, degree, direction), lanes.bfloat(kHarmonicStep), base);
}

HWY_INLINE Ints to_blend_colour(Floats channel) {
  return round_small(Clamp(channel * splat(kBlendColourOne), splat(0.0F), splat(float{INT16_MAX})));
}

/// Returns a row of the projection's Jacobian times the Cholesky factor of the covariance.
HWY_INLINE Floats3 projected_shape(const mat4& to_samples, int row, Floats position, Floats scale,
                                   const SplatLanes& lanes) {
  const auto slope = [&](int axis) HWY_ATTR {
    return NegMulAdd(position, splat(to_samples[axis][3]), splat(to_samples[axis][row])) * scale;
  };
  const Floats3 j{slope(0), slope(1), slope(2)};
  return {MulAdd(j.x, lanes.word(0), MulAdd(j.y, lanes.word(1), j.z * lanes.word(3))),
          MulAdd(j.y, lanes.word(2), j.z * lanes.word(4)), j.z * lanes.word(5)};
}

/// The tiles that a vector of splats touches along one axis.
struct TileSpans {
  Ints first;
  Ints last;
  Mask is_in_view;
};

HWY_INLINE TileSpans tile_spans(Floats centre, Floats radius, int samples) {
  const auto size = static_cast<float>(samples);
  const Floats first = Ceil(Max(centre - radius, splat(0.0F)));
  const Floats last = Floor(Min(centre + radius, splat(size - 1)));
  static_assert(kSplatTileSide == 1 << 5);
  return {hn::ShiftRight<5>(round_small(first)), hn::ShiftRight<5>(round_small(last)),
          And(first <= last, Abs(centre - splat(size / 2)) < splat(size * (0.5F + kGuardBand)))};
}

void project_node(SplatFrame& frame, size_t index) {
  DrawnSplatNode& drawn = frame.nodes[index];
  const SplatCloud& cloud = *frame.job.draws[drawn.draw].cloud;
  const SplatView view = frame.views[drawn.draw];
  const float dilation = kDilation / static_cast<float>(frame.step * frame.step);
  const float variance = std::max(dilation, kMinSampleVariance);
  // Whatever is added beyond this is a filter, which must keep the splat's total opacity.
  const float own_variance = cloud.is_antialiased ? 0 : dilation;
  const size_t first = size_t{drawn.node} * kNodePoints;

  std::array<Ints, 2> low{splat(INT32_MAX), splat(INT32_MAX)};
  std::array<Ints, 2> high{splat(-1), splat(-1)};
  size_t slot = index * DrawnSplatNode::kSlots;
  for (uint32_t i = 0; i < cloud.centres.nodes[drawn.node].point_count; i += kLanes) {
    const SplatLanes lanes{&cloud.words[first * kSplatWords + i],
                           cloud.degree > 0 ? &cloud.harmonics[first * harmonic_values(cloud.degree) + i] : nullptr};
    const Floats4 point = load_records(&cloud.centres.points[first + i]);
    const Floats3 centre = point.xyz();
    const Floats distance = row_times(view.to_samples, 2, centre);
    const Floats inverse_w = splat(1.0F) / row_times(view.to_samples, 3, centre);
    const Floats x = row_times(view.to_samples, 0, centre) * inverse_w;
    const Floats y = row_times(view.to_samples, 1, centre) * inverse_w;

    const Floats scale = lanes.bfloat(kShapeStep) * inverse_w;
    const Floats3 along_x = projected_shape(view.to_samples, 0, x, scale, lanes);
    const Floats3 along_y = projected_shape(view.to_samples, 1, y, scale, lanes);
    const Floats xx = dot(along_x, along_x);
    const Floats yy = dot(along_y, along_y);
    // Lagrange's identity gives the determinant without cancellation, even for a needle.
    const Floats3 normal = cross(along_x, along_y);
    const auto determinant_with = [&](float added) HWY_ATTR {
      return MulAdd(xx + yy + splat(added), splat(added), dot(normal, normal));
    };
    const Floats inverse_root = inverse_sqrt(determinant_with(variance));

    Floats opacity = to_float(BitCast(kInt, hn::ShiftRight<24>(BitCast(kUint, point.w)))) * splat(1.0F / 255);
    if (own_variance < variance) opacity = opacity * Sqrt(determinant_with(own_variance)) * inverse_root;
    const Floats peak = MulAdd(fast_log2(Clamp(opacity, splat(1e-6F), splat(kMaxAlpha))),
                               splat(0.69314718F / kAlphaRange), splat(1.0F));
    const Floats radius_squared = Max(peak - splat(frame.rim), splat(0.0F)) * splat(2 * kAlphaRange);
    const std::array spans{tile_spans(x, Sqrt(radius_squared * (xx + splat(variance))), frame.samples.x),
                           tile_spans(y, Sqrt(radius_squared * (yy + splat(variance))), frame.samples.y)};
    const Mask is_kept = dot(splat(vec3(view.plane)), centre) <= splat(-view.plane.w);
    const Mask is_visible =
        And(And(peak > splat(frame.rim), distance > splat(frame.min_distance)), inverse_root > splat(0.0F));
    const Mask is_drawn = And(And(spans[0].is_in_view, spans[1].is_in_view), And(is_kept, is_visible));
    if (none(is_drawn)) continue;

    Floats3 colour = colour_of_splats(lanes, cloud.degree, centre, view.eye);
    if (const std::optional<vec2>& range = frame.job.grey_range)
      colour.x = colour.y = colour.z =
          saturate((distance - splat(frame.distance_offset + range->x)) * splat(1 / (range->y - range->x)));
    const Floats v_by_y = inverse_sqrt((yy + splat(variance)) * splat(2 * kAlphaRange));
    const Floats u_unit = v_by_y * inverse_root;

    const Compactor compact(is_drawn);
    const auto compacted = [&](Floats value) HWY_ATTR { return bits_as_float(compact(bits_as_int(value))); };
    store_records({compacted(x), compacted(y), compacted(u_unit * (yy + splat(variance))),
                   compacted(Neg(u_unit * dot(along_x, along_y)))},
                  &frame.places[slot]);
    store_records({compacted(v_by_y), compacted(peak),
                   bits_as_float(compact(Or(to_blend_colour(colour.x), hn::ShiftLeft<16>(to_blend_colour(colour.y))))),
                   bits_as_float(compact(to_blend_colour(colour.z)))},
                  &frame.looks[slot]);
    store(compacted(distance), &frame.distances[slot]);
    for (size_t axis = 0; axis < 2; ++axis) {
      store(compact(Or(spans[axis].first, hn::ShiftLeft<16>(spans[axis].last))), &frame.spans[axis][slot]);
      low[axis] = select(is_drawn, Min(low[axis], spans[axis].first), low[axis]);
      high[axis] = select(is_drawn, Max(high[axis], spans[axis].last), high[axis]);
    }
    slot += CountTrue(kFloat, is_drawn);
  }

  // The lanes past the last splat get a span that holds no tile.
  store(splat(1), &frame.spans[0][slot]);
  store(splat(1), &frame.spans[1][slot]);
  store(splat(0.0F), &frame.distances[slot]);
  drawn.count = static_cast<uint32_t>(slot - index * DrawnSplatNode::kSlots);
  drawn.tiles = {{GetLane(MinOfLanes(kInt, low[0])), GetLane(MinOfLanes(kInt, low[1]))},
                 {GetLane(MaxOfLanes(kInt, high[0])), GetLane(MaxOfLanes(kInt, high[1]))}};
}

}  // namespace
}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(project_node);

void project_splat_node(SplatFrame& frame, size_t index) { HWY_DYNAMIC_DISPATCH(project_node)(frame, index); }

}  // namespace durer
#endif
