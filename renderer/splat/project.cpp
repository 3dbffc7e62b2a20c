// Projects 3D Gaussians to 2D ones (EWA splatting, Zwicker et al., 2001), and evaluates their colours.
#include <algorithm>
#include <cmath>
#include "renderer/splat/splat_frame.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/splat/project.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>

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

HWY_INLINE Floats rough_sqrt(Floats value) { return value * rough_inverse_sqrt(value + splat(1e-30F)); }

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

/// Prefetches the share of an array that belongs to the vector of splats from `first` on. A node is read as dozens of
/// short arrays at once, which is more than the processor's prefetcher follows.
template <class T>
HWY_INLINE void prefetch_share(const Buffer<T>& values, size_t first, size_t per_splat) {
  for (size_t i = 0; i < per_splat * kLanes; i += kCacheLine / sizeof(T)) hwy::Prefetch(&values[first * per_splat + i]);
}

/// Projects a node in several short loops. One long loop is slower, because a processor cannot overlap its iterations.
class NodeProjector {
 public:
  NodeProjector(SplatFrame& frame, size_t index)
      : frame_(frame),
        index_(index),
        drawn_(frame.nodes[index]),
        cloud_(*frame.job.draws[drawn_.draw].cloud),
        view_(frame.views[drawn_.draw]),
        first_(size_t{drawn_.node} * kNodePoints),
        vectors_(divide_up<size_t>(cloud_.centres.nodes[drawn_.node].point_count, kLanes)) {}

  void run() {
    project_centres();
    project_covariances();
    find_peaks();
    find_spans();
    store_drawn();
  }

 private:
  /// What is known of one vector of splats.
  struct Lanes {
    Floats3 centre;
    Floats opacity;
    Floats x;
    Floats y;
    Floats distance;
    Floats inverse_w;
    /// The covariance in samples.
    Floats xx;
    Floats xy;
    Floats yy;
    Floats determinant;
    /// The reciprocal of the square root of the determinant.
    Floats inverse_root;
    Floats peak;
    std::array<Ints, 2> spans;
    Mask is_drawn;
  };

  [[nodiscard]] HWY_INLINE SplatLanes stored(size_t vector) const {
    const size_t lane = vector * kLanes;
    return {&cloud_.words[first_ * kSplatWords + lane],
            cloud_.degree > 0 ? &cloud_.harmonics[first_ * harmonic_values(cloud_.degree) + lane] : nullptr};
  }

  HWY_INLINE void project_centres() {
    for (size_t i = 0; i < vectors_; ++i) {
      Lanes& own = lanes_[i];
      const Floats4 point = load_records(&cloud_.centres.points[first_ + i * kLanes]);
      own.centre = point.xyz();
      own.opacity = to_float(BitCast(kInt, hn::ShiftRight<24>(BitCast(kUint, point.w)))) * splat(1.0F / 255);
      own.distance = row_times(view_.to_samples, 2, own.centre);
      own.inverse_w = splat(1.0F) / row_times(view_.to_samples, 3, own.centre);
      own.x = row_times(view_.to_samples, 0, own.centre) * own.inverse_w;
      own.y = row_times(view_.to_samples, 1, own.centre) * own.inverse_w;
      own.is_drawn = And(own.distance > splat(frame_.min_distance),
                         dot(splat(vec3(view_.plane)), own.centre) <= splat(-view_.plane.w));
    }
  }

  HWY_INLINE void project_covariances() {
    for (size_t i = 0; i < vectors_; ++i) {
      prefetch_share(cloud_.harmonics, first_ + i * kLanes, harmonic_values(cloud_.degree));
      Lanes& own = lanes_[i];
      const Floats scale = stored(i).bfloat(kShapeStep) * own.inverse_w;
      const Floats3 along_x = projected_shape(view_.to_samples, 0, own.x, scale, stored(i));
      const Floats3 along_y = projected_shape(view_.to_samples, 1, own.y, scale, stored(i));
      own.xx = dot(along_x, along_x);
      own.xy = dot(along_x, along_y);
      own.yy = dot(along_y, along_y);
      // Lagrange's identity gives the determinant without cancellation, even for a needle.
      const Floats3 normal = cross(along_x, along_y);
      own.determinant = dot(normal, normal);
    }
  }

  /// Applies the screen-space filter, and finds each splat's opacity.
  HWY_INLINE void find_peaks() {
    const float dilation = kDilation / static_cast<float>(frame_.step * frame_.step);
    const float variance = std::max(dilation, kMinSampleVariance);
    // Whatever is added beyond this must keep the splat's total opacity.
    const float own_variance = cloud_.is_antialiased ? 0 : dilation;
    for (size_t i = 0; i < vectors_; ++i) {
      Lanes& own = lanes_[i];
      prefetch_share(frame_.places, index_ * DrawnSplatNode::kSlots + i * kLanes, 1);
      const auto determinant_with = [&](float added) HWY_ATTR {
        return MulAdd(own.xx + own.yy + splat(added), splat(added), own.determinant);
      };
      own.inverse_root = rough_inverse_sqrt(determinant_with(variance));
      if (own_variance < variance)
        own.opacity = own.opacity * rough_sqrt(determinant_with(own_variance)) * own.inverse_root;
      own.xx = own.xx + splat(variance);
      own.yy = own.yy + splat(variance);
      own.peak = MulAdd(fast_log2(Clamp(own.opacity, splat(1e-6F), splat(kMaxAlpha))), splat(0.69314718F / kAlphaRange),
                        splat(1.0F));
      const Mask matters =
          And(own.peak > splat(frame_.rim), own.opacity > own.inverse_root * splat(frame_.min_coverage));
      own.is_drawn = And(own.is_drawn, And(matters, own.inverse_root > splat(0.0F)));
    }
  }

  HWY_INLINE void find_spans() {
    for (int axis = 0; axis < 2; ++axis) {
      Ints low = splat(INT32_MAX);
      Ints high = splat(-1);
      for (size_t i = 0; i < vectors_; ++i) {
        Lanes& own = lanes_[i];
        if (axis == 0) prefetch_share(frame_.looks, index_ * DrawnSplatNode::kSlots + i * kLanes, 1);
        const Floats radius = rough_sqrt(Max(own.peak - splat(frame_.rim), splat(0.0F)) * splat(2 * kAlphaRange) *
                                         (axis == 0 ? own.xx : own.yy));
        const TileSpans spans = tile_spans(axis == 0 ? own.x : own.y, radius, frame_.samples[axis]);
        own.is_drawn = And(own.is_drawn, spans.is_in_view);
        own.spans[axis] = Or(spans.first, hn::ShiftLeft<16>(spans.last));
        low = select(own.is_drawn, Min(low, spans.first), low);
        high = select(own.is_drawn, Max(high, spans.last), high);
      }
      drawn_.tiles.first[axis] = GetLane(MinOfLanes(kInt, low));
      drawn_.tiles.last[axis] = GetLane(MaxOfLanes(kInt, high));
    }
  }

  [[nodiscard]] HWY_INLINE Floats3 colour_of(size_t vector) const {
    const std::optional<vec2>& range = frame_.job.grey_range;
    if (!range) return colour_of_splats(stored(vector), cloud_.degree, lanes_[vector].centre, view_.eye);
    const Floats grey = saturate((lanes_[vector].distance - splat(frame_.distance_offset + range->x)) *
                                 splat(1 / (range->y - range->x)));
    return {grey, grey, grey};
  }

  HWY_INLINE void store_drawn() {
    std::array<std::array<Ints, 2>, kNodePoints / kLanes> colours;
    const DrawnSplatNode& next = frame_.nodes[std::min(index_ + 1, frame_.nodes.size() - 1)];
    const SplatCloud& next_cloud = *frame_.job.draws[next.draw].cloud;
    for (size_t i = 0; i < vectors_; ++i) {
      prefetch_share(next_cloud.centres.points, size_t{next.node} * kNodePoints + i * kLanes, 1);
      prefetch_share(next_cloud.words, size_t{next.node} * kNodePoints + i * kLanes, kSplatWords);
      if (none(lanes_[i].is_drawn)) continue;
      const Floats3 colour = colour_of(i);
      colours[i] = {Or(to_blend_colour(colour.x), hn::ShiftLeft<16>(to_blend_colour(colour.y))),
                    to_blend_colour(colour.z)};
    }

    const size_t first_slot = index_ * DrawnSplatNode::kSlots;
    SplatPlace* const places = &frame_.places[first_slot];
    SplatLook* const looks = &frame_.looks[first_slot];
    float* const distances = &frame_.distances[first_slot];
    const std::array spans{&frame_.spans[0][first_slot], &frame_.spans[1][first_slot]};
    size_t count = 0;
    for (size_t i = 0; i < vectors_; ++i) {
      const Lanes& own = lanes_[i];
      if (none(own.is_drawn)) continue;
      const Floats v_by_y = rough_inverse_sqrt(own.yy * splat(2 * kAlphaRange));
      const Floats u_unit = v_by_y * own.inverse_root;
      const Compactor compact(own.is_drawn);
      const auto compacted = [&](Floats value) HWY_ATTR { return bits_as_float(compact(bits_as_int(value))); };
      store_records({compacted(own.x), compacted(own.y), compacted(u_unit * own.yy), compacted(Neg(u_unit * own.xy))},
                    places + count);
      store_records({compacted(v_by_y), compacted(own.peak), bits_as_float(compact(colours[i][0])),
                     bits_as_float(compact(colours[i][1]))},
                    looks + count);
      store(compacted(own.distance), distances + count);
      store(compact(own.spans[0]), spans[0] + count);
      store(compact(own.spans[1]), spans[1] + count);
      count += CountTrue(kFloat, own.is_drawn);
    }
    // The lanes past the last splat get a span that holds no tile.
    for (uint32_t* axis : spans) store(splat(1), axis + count);
    store(splat(0.0F), distances + count);
    drawn_.count = static_cast<uint32_t>(count);
  }

  SplatFrame& frame_;
  size_t index_;
  DrawnSplatNode& drawn_;
  const SplatCloud& cloud_;
  SplatView view_;
  size_t first_;
  size_t vectors_;
  std::array<Lanes, kNodePoints / kLanes> lanes_;
};

void project_node(SplatFrame& frame, size_t index) { NodeProjector(frame, index).run(); }

}  // namespace
}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(project_node);

void project_splat_node(SplatFrame& frame, size_t index) { HWY_DYNAMIC_DISPATCH(project_node)(frame, index); }

}  // namespace durer
#endif
