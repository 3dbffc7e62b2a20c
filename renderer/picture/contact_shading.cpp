#include "renderer/picture/contact_shading.h"

#include <algorithm>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/picture/contact_shading.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// The distance of the background, where the far plane is at 1.
constexpr float kNothing = 1e6F;

/// Positions in view space. A pixel is `pitch` wide, times its distance in a perspective view.
struct Unprojection {
  Floats x;
  Floats y;
  Floats pitch;
  bool orthographic;

  [[nodiscard]] HWY_INLINE Floats pixel_width(Floats distance) const { return orthographic ? pitch : pitch * distance; }
  [[nodiscard]] HWY_INLINE Floats3 at(ivec2 offset, Floats distance) const {
    const Floats width = pixel_width(distance);
    return {(x + splat(static_cast<float>(offset.x))) * width, (y + splat(static_cast<float>(offset.y))) * width,
            distance};
  }
};

/// Toward whichever neighbour continues the surface more smoothly, so that a silhouette does not bend the normal.
HWY_INLINE Floats3 surface_step(const Unprojection& view, const float* centre, ivec2 step, std::ptrdiff_t stride) {
  const Floats here = load(centre);
  const Floats ahead = load(centre + stride);
  const Floats behind = load(centre - stride);
  const Mask forward = Abs(ahead + ahead - here - load(centre + 2 * stride)) + Abs(ahead - here) <
                       Abs(behind + behind - here - load(centre - 2 * stride)) + Abs(behind - here);
  const Floats3 point = view.at({0, 0}, here);
  return normalize(select(forward, view.at(step, ahead) - point, point - view.at(-step, behind)));
}

}  // namespace

void distances_of_row(const float* depths, int width, const ViewVolume& volume, float* distances) {
  const auto near_share = static_cast<float>(volume.near_distance / volume.far_distance);
  for (int x = 0; x < width; x += kLanes) {
    const Floats depth = load(depths + x);
    const Floats distance = volume.orthographic
                                ? NegMulAdd(depth, splat(1 - near_share), splat(1.0F))
                                : splat(near_share) / MulAdd(depth, splat(1 - near_share), splat(near_share));
    store(select(And(depth > splat(0.0F), first_lanes(width - x)), distance, splat(kNothing)), distances + x);
  }
}

void shade_of_row(View<const float> distances, int y, const ViewVolume& volume, std::span<const ivec2> offsets,
                  float radius, float* shade) {
  constexpr float kLeastRise = 0.12F;  // facets of a smooth surface must not show
  constexpr float kStrength = 3.0F;
  constexpr float kDarkest = 0.2F;
  const auto stride = static_cast<std::ptrdiff_t>(distances.stride);
  const double pitch = (volume.top - volume.bottom) / distances.height /
                       (volume.orthographic ? volume.far_distance : volume.near_distance);
  for (int x = 0; x < distances.width; x += kLanes) {
    const float* centre = &distances.at(x, y);
    const Floats distance = load(centre);
    const Mask covered = distance < splat(kNothing);
    Floats hidden = splat(0.0F);
    if (!none(covered)) {
      const Unprojection view{Iota(kFloat, static_cast<float>(x - distances.width / 2.0)),
                              splat(static_cast<float>(y - distances.height / 2.0)), splat(static_cast<float>(pitch)),
                              volume.orthographic};
      const Floats3 point = view.at({0, 0}, distance);
      const Floats3 normal =
          normalize(cross(surface_step(view, centre, {0, 1}, stride), surface_step(view, centre, {1, 0}, 1)));
      // What is much further off than the disc is wide is another object in front, not a contact.
      const Floats reach = view.pixel_width(distance) * splat(2.5F * radius);
      const Floats per_reach = splat(1.0F) / reach;
      for (const ivec2 offset : offsets) {
        const Floats3 to_sample = view.at(offset, load(centre + offset.y * stride + offset.x)) - point;
        const Floats squared = dot(to_sample, to_sample);
        const Floats inverse = rough_inverse_sqrt(squared + splat(1e-30F));
        const Floats rise = Max(MulSub(dot(to_sample, normal), inverse, splat(kLeastRise)), splat(0.0F));
        hidden = MulAdd(rise, Max(NegMulAdd(squared * inverse, per_reach, splat(1.0F)), splat(0.0F)), hidden);
      }
    }
    const Floats factor =
        Max(NegMulAdd(hidden, splat(kStrength / static_cast<float>(offsets.size())), splat(1.0F)), splat(kDarkest));
    store(select(covered, factor, splat(1.0F)), shade + x);
  }
}

void clear_distances(Plane<float>& distances) { distances.fill(kNothing); }

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(distances_of_row);
HWY_EXPORT(shade_of_row);
HWY_EXPORT(clear_distances);

View<const float> ContactShading::find(const Plane<float>& depth, const ViewVolume& volume, int index, int count) {
  constexpr int kOffsetsInAll = 192;
  constexpr double kGoldenAngle = 2.399963229728653;
  const ivec2 size = depth.size();
  const float radius = std::max(3.0F, 0.09F * static_cast<float>(std::min(size.x, size.y)));

  // A spiral that is densest at the centre, in opposite pairs so that each pass is balanced on its own.
  const int pairs = std::max(2, kOffsetsInAll / 2 / count);
  offsets_.clear();
  for (int pair = 0; pair < pairs; ++pair) {
    const double along = (pair + std::fmod(0.5 + index * 0.618034, 1.0)) / pairs;
    const double angle = kGoldenAngle * (index * pairs + pair) / 2;
    const ivec2 offset =
        glm::round(dvec2(std::cos(angle), std::sin(angle)) * (1.5 + (radius - 1.5) * along * std::sqrt(along)));
    offsets_.insert(offsets_.end(), {offset, -offset});
  }

  const int border = static_cast<int>(radius) + 18;  // and a vector's overhang
  if (index == 0) {
    distances_.resize(size + 2 * border);
    HWY_DYNAMIC_DISPATCH(clear_distances)(distances_);
  }
  shade_.resize(size);
  const View<float> inner{&distances_.at(border, border), size.x, size.y, distances_.stride()};
  for_each_row(pool_, size.y, [&](int y) {
    HWY_DYNAMIC_DISPATCH(distances_of_row)(depth.row(y), size.x, volume, inner.row(y));
  });
  for_each_row(pool_, size.y, [&](int y) {
    HWY_DYNAMIC_DISPATCH(shade_of_row)(inner, y, volume, offsets_, radius, shade_.row(y));
  });
  return shade_.view();
}

}  // namespace durer
#endif
