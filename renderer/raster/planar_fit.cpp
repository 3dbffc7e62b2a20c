// Fits the planes of planar shading, for a vector of triangles at a time.
#include <algorithm>

#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/planar_fit.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/barycentrics-inl.h"
#include "renderer/raster/bilinear-inl.h"
#include "renderer/raster/packet-inl.h"
#include "renderer/raster/project-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

using Method = PlanarScratch::Method;
using Triangle = PlanarScratch::Triangle;

/// Fitting a triangle costs about as much as shading this many pixels.
constexpr int kMinPixels = 12;
/// Samples 0, 1 and 2 define a plane. Sample 3 is their centroid, and sample 4 lies opposite sample 0.
constexpr int kSamples = 5;
using Samples = std::array<Floats, kSamples>;
using ColourSamples = std::array<Samples, 3>;
/// The mip level may be wrong by this much, which is less than the error of its isotropic estimate.
constexpr float kLevelTolerance = 0.2F;

class PlaneFitter {
 public:
  /// `ids` has a triangle of the surface in every lane, and `box` has their visible bounds as left, top, right, bottom.
  HWY_INLINE PlaneFitter(const Frame& frame, const DrawnSurface& surface, const uint32_t* ids, const Floats4& box,
                         Tile& tile)
      : frame_(frame), surface_(surface), batch_(tile.batch), primitives_(*surface.draw, ids, kAllLanes) {
    const Vertex* vertices = surface.draw->geometry->vertices.data();
    const std::array<Floats4, 3> v{primitives_.corner(vertices, 0), primitives_.corner(vertices, 1),
                                   primitives_.corner(vertices, 2)};
    const vec2 origin = tile.origin * kSubpixels - frame.centre();
    Corners3 corners;
    for (size_t k = 0; k < 3; ++k) {
      // These are homogeneous coordinates in pixels from the tile's origin.
      const Floats4 p = to_raster(surface.draw->to_raster, v[k].xyz());
      corners[k] = {NegMulAdd(splat(origin.x), p.w, p.x) * splat(1.0F / kSubpixels),
                    NegMulAdd(splat(origin.y), p.w, p.y) * splat(1.0F / kSubpixels), p.w};
    }
    place_samples(corners, box);
    // The barycentrics are most precise about a point that is near the triangle.
    for (Floats3& corner : corners)
      corner = {NegMulAdd(x_[0], corner.z, corner.x), NegMulAdd(y_[0], corner.z, corner.y), corner.z};
    find_triangle_planes(corners, barycentrics_);
    fill_batch(v);
  }

  /// Returns the lanes whose planes are accurate enough.
  [[nodiscard]] HWY_INLINE Mask accepted() const { return accepted_; }

  /// Fits sRGB planes. Returns the colour of each lane that is constant, and 0 for the others.
  HWY_INLINE Ints fit_colour(float* planes) {
    ColourSamples colour;
    shade(std::nullopt, colour);
    Floats variation = splat(0.0F);
    for (int c = 0; c < 3; ++c) {
      Samples& values = colour[c];
      for (Floats& value : values) value = linear_to_srgb_steps(value);
      require(error_of(values) < splat(frame_.job.shading_tolerance));
      store_plane(values, PlanarScratch::kGain + c, planes);
      variation = Max(variation, Abs(values[1] - values[0]) + Abs(values[2] - values[0]));
    }
    const Ints centre =
        pack_bytes(round_small(colour[0][3]), round_small(colour[1][3]), round_small(colour[2][3]), splat(255));
    return select(variation < splat(frame_.job.shading_tolerance / 2), centre, splat(0));
  }

  HWY_INLINE void fit_textured(float* planes) {
    ColourSamples white;
    ColourSamples black;
    shade(1.0F, white);
    shade(0.0F, black);
    for (int c = 0; c < 3; ++c) {
      require(is_within_tolerance(white[c]));
      require(is_within_tolerance(black[c]));
      for (size_t i = 0; i < kSamples; ++i) white[c][i] = white[c][i] - black[c][i];
      store_plane(white[c], PlanarScratch::kGain + c, planes);
      store_plane(black[c], PlanarScratch::kBias + c, planes);
    }
    fit_uvs(planes);
  }

 private:
  HWY_INLINE void require(Mask holds) { accepted_ = And(accepted_, holds); }

  /// Samples a triangle at its own corners if most of it is visible, and otherwise at the corners of its visible box.
  HWY_INLINE void place_samples(const Corners3& corners, const Floats4& box) {
    std::array<Floats, 3> x;
    std::array<Floats, 3> y;
    for (size_t k = 0; k < 3; ++k) {
      const Floats inverse = splat(1.0F) / corners[k].z;
      x[k] = corners[k].x * inverse;
      y[k] = corners[k].y * inverse;
    }
    const auto extent = [](const std::array<Floats, 3>& a)
                            HWY_ATTR { return Max(Max(a[0], a[1]), a[2]) - Min(Min(a[0], a[1]), a[2]); };
    const Mask is_in_front = Min(Min(corners[0].z, corners[1].z), corners[2].z) > splat(0.0F);
    const Mask uses_corners = And(is_in_front, extent(x) + extent(y) < (box.z - box.x + box.w - box.y) * splat(1.5F));
    const std::array box_x{box.x, box.z, box.x};
    const std::array box_y{box.y, box.y, box.w};
    for (size_t k = 0; k < 3; ++k) {
      x_[k] = select(uses_corners, x[k], box_x[k]);
      y_[k] = select(uses_corners, y[k], box_y[k]);
    }
    far_weight_ = select(uses_corners, splat(0.5F), splat(1.0F));
    for (Samples* axis : {&x_, &y_}) {
      (*axis)[3] = predicted(*axis, splat(1 / 3.0F));
      (*axis)[4] = predicted(*axis, far_weight_);
    }
    const Floats area = MulSub(x_[1] - x_[0], y_[2] - y_[0], (x_[2] - x_[0]) * (y_[1] - y_[0]));
    inverse_area_ = splat(1.0F) / area;
    extent_ = select(uses_corners, extent(x) + extent(y), box.z - box.x + box.w - box.y);
    // A sliver's slope would magnify the error of snapping its corners.
    accepted_ = Abs(area) > extent_ * splat(0.25F);
  }

  [[nodiscard]] HWY_INLINE Floats3 raw_weights(size_t sample) const {
    return mul_add(barycentrics_.per_x, x_[sample] - x_[0],
                   mul_add(barycentrics_.per_y, y_[sample] - y_[0], barycentrics_.at_pixel));
  }

  HWY_INLINE void fill_batch(const std::array<Floats4, 3>& v) {
    const Attribute<Floats3> position = attribute(v[0].xyz(), v[1].xyz(), v[2].xyz());
    const Attribute<Floats3> normal = attribute(unpack_normals(v[0].w), unpack_normals(v[1].w), unpack_normals(v[2].w));
    const Floats sum = barycentrics_.at_pixel.z;
    const Floats sign = CopySignToAbs(splat(1.0F), sum);
    const Floats side = surface_.draw->mirrored ? sign : Neg(sign);
    for (size_t i = 0; i < kSamples; ++i) {
      const Floats3 raw = raw_weights(i);
      require(raw.z * sign > splat(0.0F));  // Otherwise the sample is beyond the triangle's horizon.
      const Floats scale = splat(1.0F) / raw.z;
      const Barycentrics weights{raw.x * scale, raw.y * scale};
      store3(weights.mix(position), batch_.position, static_cast<int>(i) * kLanes);
      store3(weights.mix(normal) * side, batch_.normal, static_cast<int>(i) * kLanes);
    }
    batch_.count = kSamples * kLanes;
    batch_.is_uniform = false;
    if (surface_.draw->moved) move_batch_to_shading_space(surface_, batch_);

    const auto unit_normal = [&](int sample) HWY_ATTR {
      const Floats3 own = load3(batch_.normal, sample * kLanes);
      return own * rough_inverse_sqrt(dot(own, own));
    };
    const Floats3 centre = unit_normal(3);
    Floats squared_radius = splat(0.0F);
    for (const int sample : {0, 1, 2, 4}) {
      const Floats3 turn = unit_normal(sample) - centre;
      squared_radius = Max(squared_radius, dot(turn, turn));
    }
    // The half vector turns half as fast as the view direction.
    const Floats spread = MulAdd(extent_, splat(frame_.radians_per_pixel / 4), Sqrt(squared_radius));
    require(spread < splat(surface_.needs.smooth.max_spread));
  }

  HWY_INLINE void shade(std::optional<float> base_texel, ColourSamples& radiance) {
    batch_.base_texel = base_texel;
    surface_.draw->shader->shade(surface_.surface, batch_);
    batch_.base_texel.reset();
    for (size_t c = 0; c < 3; ++c) {
      for (size_t i = 0; i < kSamples; ++i) radiance[c][i] = load(&batch_.radiance[c][i * kLanes]);
    }
  }

  /// Returns the value of the plane where samples 1 and 2 each have this weight.
  HWY_INLINE static Floats predicted(const Samples& values, Floats weight) {
    return MulAdd(values[1] - values[0] + (values[2] - values[0]), weight, values[0]);
  }
  [[nodiscard]] HWY_INLINE Floats error_of(const Samples& values) const {
    return Max(Abs(values[3] - predicted(values, splat(1 / 3.0F))), Abs(values[4] - predicted(values, far_weight_)));
  }
  [[nodiscard]] HWY_INLINE Mask is_within_tolerance(const Samples& linear) const {
    // One sRGB step is at least about this much linear light, times the square root of the value.
    constexpr float kStepPerRoot = 1.5F / 255;
    constexpr float kDarkest = 0.003F;
    const Floats error = error_of(linear) * splat(1 / (kStepPerRoot * frame_.job.shading_tolerance));
    return error * error < linear[3] + splat(kDarkest);
  }

  HWY_INLINE void store_plane(Floats at_first, Floats per_x, Floats per_y, int plane, float* planes) const {
    float* to = planes + std::ptrdiff_t{3} * plane * kLanes;
    store(NegMulAdd(per_x, x_[0], NegMulAdd(per_y, y_[0], at_first)), to);
    store(per_x, to + kLanes);
    store(per_y, to + std::ptrdiff_t{2} * kLanes);
  }
  HWY_INLINE void store_plane(const Samples& values, int plane, float* planes) const {
    // Over a triangle, the mean error of a parabola is three quarters of its error at the centroid.
    const Floats correction = (values[3] - predicted(values, splat(1 / 3.0F))) * splat(0.75F);
    const Floats toward_1 = (values[1] - values[0]) * inverse_area_;
    const Floats toward_2 = (values[2] - values[0]) * inverse_area_;
    store_plane(values[0] + correction, MulSub(toward_1, y_[2] - y_[0], toward_2 * (y_[1] - y_[0])),
                MulSub(toward_2, x_[1] - x_[0], toward_1 * (x_[2] - x_[0])), plane, planes);
  }

  /// Stores the exact, perspective-correct planes of the transformed UVs, and fits the mip level.
  HWY_INLINE void fit_uvs(float* planes) {
    const SmoothRadiance& smooth = surface_.needs.smooth;
    const glm::mat3x2& transform = smooth.base_map->transform;
    std::array<std::array<Floats, 3>, 2> corners;
    for (int k = 0; k < 3; ++k) {
      const Floats4 record = primitives_.corner(surface_.draw->geometry->attributes.data(), k);
      for (int axis = 0; axis < 2; ++axis)
        corners[axis][k] = MulAdd(record.x, splat(transform[0][axis]),
                                  MulAdd(record.y, splat(transform[1][axis]), splat(transform[2][axis])));
      corners[1][k] = splat(1.0F) - corners[1][k];  // Texture rows run downward.
    }
    const BarycentricPlanes& b = barycentrics_;
    const vec2 texels = vec2(smooth.base_map->texture->size()) * std::exp2(smooth.filter->level_bias);
    Samples squared_x;
    Samples squared_y;
    squared_x.fill(splat(1e-20F));
    squared_y.fill(splat(1e-20F));
    for (int axis = 0; axis < 2; ++axis) {
      const Attribute<Floats> a = attribute(corners[axis][0], corners[axis][1], corners[axis][2]);
      const auto change = [&](const Floats3& raw) HWY_ATTR { return Barycentrics{raw.x, raw.y}.change(a); };
      const auto whole = [&](const Floats3& raw) HWY_ATTR { return MulAdd(a.base, raw.z, change(raw)); };
      store_plane(whole(b.at_pixel), whole(b.per_x), whole(b.per_y), PlanarScratch::kU + axis, planes);
      for (size_t i = 0; i < kSamples; ++i) {
        const Floats3 raw = raw_weights(i);
        const Floats scale = splat(1.0F) / raw.z;
        const Floats value = change(raw) * scale;
        const Floats per_x = NegMulAdd(value, b.per_x.z, change(b.per_x)) * scale * splat(texels[axis]);
        const Floats per_y = NegMulAdd(value, b.per_y.z, change(b.per_y)) * scale * splat(texels[axis]);
        squared_x[i] = MulAdd(per_x, per_x, squared_x[i]);
        squared_y[i] = MulAdd(per_y, per_y, squared_y[i]);
      }
    }
    store_plane(b.at_pixel.z, b.per_x.z, b.per_y.z, PlanarScratch::kW, planes);
    Samples level;
    for (size_t i = 0; i < kSamples; ++i) {
      // This is the piecewise linear logarithm that the per-pixel path uses.
      level[i] =
          Max(to_float(bits_as_int(Max(squared_x[i], squared_y[i])) - splat(127 << 23)) * splat(0x1p-24F), splat(0.0F));
    }
    require(error_of(level) < splat(kLevelTolerance));
    store_plane(level, PlanarScratch::kMipLevel, planes);
  }

  const Frame& frame_;
  const DrawnSurface& surface_;
  FragmentBatch& batch_;
  ManyPrimitives primitives_;
  BarycentricPlanes barycentrics_;
  /// The samples' positions, in pixels from the tile's origin.
  Samples x_;
  Samples y_;
  /// The weight of samples 1 and 2 at sample 4.
  Floats far_weight_;
  Floats inverse_area_;
  /// The width plus the height of the sampled area, in pixels.
  Floats extent_;
  Mask accepted_;
};

/// Fits up to a vector of triangles of one surface. The low bits of each key are the triangle's index.
HWY_NOINLINE void fit_group(const Frame& frame, const DrawnSurface& surface, std::span<const uint64_t> keys,
                            uint32_t first_coefficient, Tile& tile) {
  PlanarScratch& planar = tile.planar;
  const auto triangle_in = [&](size_t lane) -> Triangle& {
    return planar.triangles[static_cast<uint16_t>(keys[std::min(lane, keys.size() - 1)])];
  };
  Spilled<uint32_t> ids;
  std::array<vec4, kLanes> boxes;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Triangle& triangle = triangle_in(lane);
    ids.lanes[lane] = triangle.id;
    boxes[lane] = vec4(triangle.box.left, triangle.box.top, triangle.box.right, triangle.box.bottom) - 0.5F;
  }
  PlaneFitter fitter(frame, surface, ids.lanes.data(), load_records(boxes.data()), tile);
  if (none(fitter.accepted())) return;
  ++tile.stats.batches_shaded;
  const bool is_textured = surface.needs.smooth.base_map != nullptr;
  if (is_textured) fitter.fit_textured(&planar.planes[first_coefficient]);
  const Spilled<uint32_t> constants(is_textured ? splat(0) : fitter.fit_colour(&planar.planes[first_coefficient]));
  for (uint32_t lanes = lane_bits(And(fitter.accepted(), first_lanes(static_cast<int>(keys.size())))); lanes != 0;
       lanes &= lanes - 1) {
    const int lane = lowest_lane(lanes);
    Triangle& triangle = triangle_in(static_cast<size_t>(lane));
    triangle.method = is_textured ? Method::Textured : constants[lane] != 0 ? Method::Constant : Method::Gradient;
    triangle.data = constants[lane] != 0 ? constants[lane] : first_coefficient + lane;
    triangle.smooth = &surface.needs.smooth;
  }
}

}  // namespace

void fit_tile_planes(const Frame& frame, Tile& tile) {
  const PlanarScratch& planar = tile.planar;
  // Sorting by surface fills the vectors. A key has the surface's index above the triangle's.
  std::array<uint64_t, PlanarScratch::kMaxTriangles> keys;
  size_t count = 0;
  uint32_t surface = 0;
  for (int i = 0; i < planar.triangle_count; ++i) {
    const Triangle& triangle = planar.triangles[i];
    if (triangle.pixels < kMinPixels) continue;
    if (triangle.id - frame.surfaces[surface].first_id >= frame.surfaces[surface].id_count)
      surface = frame.surface_of(triangle.id);
    if (frame.surfaces[surface].needs.smooth.max_spread > 0)
      keys[count++] = uint64_t{surface} << 32 | static_cast<uint32_t>(i);
  }
  if (!std::is_sorted(keys.begin(), keys.begin() + count)) std::sort(keys.begin(), keys.begin() + count);
  constexpr uint32_t kGroupCoefficients = PlanarScratch::kCoefficients * kLanes;
  uint32_t coefficient = 0;
  for (size_t first = 0, end = 0; first < count && coefficient < planar.planes.size(); first = end) {
    int pixels = 0;
    for (; end < std::min(first + kLanes, count) && keys[end] >> 32 == keys[first] >> 32; ++end)
      pixels += planar.triangles[static_cast<uint16_t>(keys[end])].pixels;
    if (pixels < kMinPixels * kLanes) continue;
    fit_group(frame, frame.surfaces[keys[first] >> 32], std::span(keys).subspan(first, end - first), coefficient, tile);
    coefficient += kGroupCoefficients;
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(fit_tile_planes);

void fit_planes(const Frame& frame, Tile& tile) { HWY_DYNAMIC_DISPATCH(fit_tile_planes)(frame, tile); }

}  // namespace durer
#endif
