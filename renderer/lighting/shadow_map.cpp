#include "renderer/lighting/shadow_map.h"

#include "renderer/scene/camera.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/lighting/shadow_map.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// The normal offset bias, in texels. At this distance no texel of the filter can shadow the surface, at any slope.
constexpr float kNormalOffset = 2.3F;

/// A position in the map, with the depth to compare and the first row of its face.
struct MapPoint {
  Floats x;
  Floats y;
  Floats depth;
  Ints first_row;
};

HWY_INLINE MapPoint on_cube(const ShadowMap::Layout& layout, const Floats3& from_light) {
  const Floats3 size{Abs(from_light.x), Abs(from_light.y), Abs(from_light.z)};
  const Mask along_x = And(size.x >= size.y, size.x >= size.z);
  const Mask along_y = size.y >= size.z;
  const auto& [x, y, z] = from_light;
  const Floats3 local = select(along_x, Floats3{y, z, x}, select(along_y, Floats3{z, x, y}, from_light));
  const Ints face = select(along_x, splat(0), select(along_y, splat(2), splat(4))) +
                    select(local.z < splat(0.0F), splat(1), splat(0));
  const Floats per_distance = splat(1.0F) / Max(Abs(local.z), splat(layout.near_distance));
  const Floats half = splat(ShadowMap::kCubeSide / 2.0F);
  const Floats scale = per_distance * half * splat(ShadowMap::kCubeShrink);
  return {MulAdd(local.x, scale, half), NegMulAdd(local.y, scale, half),
          per_distance * splat(layout.near_distance * 1.0005F), face * splat(ShadowMap::kCubeSide)};
}

/// Returns the bilinear blend of four depth comparisons.
HWY_INLINE Floats compare(View<const float> map, const MapPoint& point, float shift_x, float shift_y) {
  const Floats x = point.x + splat(shift_x - 0.5F);
  const Floats y = point.y + splat(shift_y - 0.5F);
  const Ints column = Clamp(round_small(Floor(x)), splat(0), splat(map.width - 2));
  const Ints row = Clamp(round_small(Floor(y)), splat(0), splat(map.width - 2));
  const Spilled<int32_t> offsets((row + point.first_row) * splat(static_cast<int32_t>(map.stride)) + column);
  const Floats4 stored = gather_quads([&](int lane) HWY_ATTR {
    return load_two_pairs(map.pixels + offsets[lane], map.pixels + offsets[lane] + map.stride);
  });
  const auto lit = [&](Floats depth) HWY_ATTR { return IfThenZeroElse(depth > point.depth, splat(1.0F)); };
  const Floats across = saturate(x - to_float(column));
  return mix(mix(lit(stored.x), lit(stored.y), across), mix(lit(stored.z), lit(stored.w), across),
             saturate(y - to_float(row)));
}

}  // namespace

void look_up_shadows(View<const float> map, const ShadowMap::Layout& layout, const FragmentBatch& batch,
                     FragmentBatch::Values& fraction) {
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats3 position = load3(batch.position, i);
    const Floats3 offset = normalize(load3(batch.face_normal, i)) * splat(kNormalOffset * layout.texel);
    MapPoint point;
    if (layout.is_cube) {
      const Floats3 from_light = position - splat(layout.light);
      point = on_cube(layout,
                      mul_add(offset, Max(Max(Abs(from_light.x), Abs(from_light.y)), Abs(from_light.z)), from_light));
    } else {
      const Floats3 texel = transform_point(layout.to_texel, position + offset);
      point = {texel.x, texel.y, texel.z, splat(0)};
    }
    const Floats sum = compare(map, point, -0.5F, -0.5F) + compare(map, point, 0.5F, -0.5F) +
                       compare(map, point, -0.5F, 0.5F) + compare(map, point, 0.5F, 0.5F);
    store(sum * splat(0.25F), &fraction[i]);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(look_up_shadows);

namespace {

/// Returns a square orthographic view of the whole box from the light.
std::pair<dmat4, double> directional_view(const dvec3& to_light, const DBox& bounds) {
  const dmat4 view = Camera{.position = to_light, .view_up = perpendicular(to_light)}.view();
  DBox seen;
  for (int corner = 0; corner < 8; ++corner) seen.add(transform_point(view, bounds.corner(corner)));
  const double margin = 0.01 * scene_radius(bounds);
  const ViewVolume volume = ViewVolume{seen.low.x - margin,
                                       seen.high.x + margin,
                                       seen.low.y - margin,
                                       seen.high.y + margin,
                                       -seen.high.z - margin,
                                       -seen.low.z + margin,
                                       true}
                                .widened_to(1);
  return {volume.projection() * view, volume.right - volume.left};
}

/// Face 2 a looks along axis a and face 2 a + 1 against it; x and y are the next two axes. There is no far plane.
dmat4 cube_view(int face, const dvec3& light, double near_distance) {
  const int axis = face / 2;
  dmat4 matrix(0);
  matrix[(axis + 1) % 3][0] = matrix[(axis + 2) % 3][1] = ShadowMap::kCubeShrink;
  matrix[axis][3] = face % 2 == 0 ? 1 : -1;
  matrix[3] = matrix * dvec4(-light, 0) + dvec4(0, 0, near_distance, 0);
  return matrix;
}

}  // namespace

void ShadowMap::draw(Rasteriser& rasteriser, std::span<const DrawCall> casters, const Light& light,
                     const DBox& bounds) {
  layout_.is_cube = light.kind == Light::Kind::Point;
  const int side = layout_.is_cube ? kCubeSide : kDirectionalSide;
  const auto draw_face = [&](int face, const dmat4& to_clip) {
    rasteriser.draw({.calls = casters, .to_clip = to_clip},
                    {.size = ivec2(side), .depth = {depth_.row(face * side), side, side, depth_.stride()}});
  };
  depth_.resize({side, layout_.is_cube ? 6 * side : side});
  if (layout_.is_cube) {
    layout_.light = light.position_or_direction;
    layout_.texel = 2 / (kCubeShrink * kCubeSide);
    layout_.near_distance = static_cast<float>(scene_radius(bounds) * 1e-4);
    for (int face = 0; face < 6; ++face)
      draw_face(face, cube_view(face, light.position_or_direction, layout_.near_distance));
    return;
  }
  const auto [to_clip, width] = directional_view(light.position_or_direction, bounds);
  constexpr double kDepthBias = 1e-5;
  const double half = side / 2.0;
  layout_.to_texel = dmat4({half, 0, 0, 0}, {0, -half, 0, 0}, {0, 0, 1, 0}, {half, half, kDepthBias, 1}) * to_clip;
  layout_.texel = static_cast<float>(width / side);
  draw_face(0, to_clip);
}

void ShadowMap::find_lit_fraction(const FragmentBatch& batch, FragmentBatch::Values& fraction) const {
  HWY_DYNAMIC_DISPATCH(look_up_shadows)(depth_.view(), layout_, batch, fraction);
}

}  // namespace durer
#endif
