#include "renderer/raster/cull.h"

#include <algorithm>

#include "renderer/raster/assemble.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/cull.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/project-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Beyond this many tiles, assembling a cluster once is cheaper than transforming it in each.
constexpr float kMaxTilesPerCluster = 8;

struct Boxes {
  Floats3 low;
  Floats3 high;
};

/// Returns the maximum of dot(plane, (p, 1)) over each box.
HWY_INLINE Floats furthest_along(const vec4& plane, const Boxes& boxes) {
  const Floats3 corner{plane.x > 0 ? boxes.high.x : boxes.low.x, plane.y > 0 ? boxes.high.y : boxes.low.y,
                       plane.z > 0 ? boxes.high.z : boxes.low.z};
  return dot(corner, splat(vec3(plane))) + splat(plane.w);
}

struct Extents {
  Floats3 low;   ///< The minimum of x and y in raster space after the divide, and of w.
  Floats3 high;  ///< The maximum of x and y, and of depth.
};

HWY_INLINE Extents project_boxes(const mat4& matrix, const Boxes& boxes) {
  constexpr float kHuge = std::numeric_limits<float>::max();
  Extents extents{splat(vec3(kHuge)), splat(vec3(-kHuge))};
  for (int corner = 0; corner < 8; ++corner) {
    const Floats4 p =
        to_raster(matrix, {corner & 1 ? boxes.high.x : boxes.low.x, corner & 2 ? boxes.high.y : boxes.low.y,
                           corner & 4 ? boxes.high.z : boxes.low.z});
    const Floats3 divided = p.xyz() * (splat(1.0F) / p.w);
    extents.low = {Min(extents.low.x, divided.x), Min(extents.low.y, divided.y), Min(extents.low.z, p.w)};
    extents.high = {Max(extents.high.x, divided.x), Max(extents.high.y, divided.y), Max(extents.high.z, divided.z)};
  }
  return extents;
}

/// Selects the clusters that need no clipping and are small on the screen.
HWY_INLINE Mask are_simple(const Extents& extents) {
  // Below this w, rounding could put a vertex outside the projection of its box.
  constexpr float kMinW = 1e-3F;
  const Floats reach = Max(Max(Abs(extents.low.x), Abs(extents.high.x)), Max(Abs(extents.low.y), Abs(extents.high.y)));
  const Floats columns = MulAdd(extents.high.x - extents.low.x, splat(1.0F / (kTileWidth * kSubpixels)), splat(1.0F));
  const Floats rows = MulAdd(extents.high.y - extents.low.y, splat(1.0F / (kTileHeight * kSubpixels)), splat(1.0F));
  return And(And(extents.low.z > splat(kMinW), extents.high.z < splat(0.999F)),
             And(reach < splat(0.99F * kGuardBand), columns * rows < splat(kMaxTilesPerCluster)));
}

HWY_INLINE Ints to_pixel(Floats raster, int centre) {
  return hn::ShiftRight<kSubpixelBits>(NearestInt(raster) + splat(centre));
}

}  // namespace

void cull_range(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list) {
  const Geometry& geometry = *draw.geometry;
  const std::array<vec4, 6> planes = frustum_planes(frame, draw.to_raster);
  const ivec2 centre = frame.centre();
  for (auto first = static_cast<int>(begin); first < static_cast<int>(end); first += kLanes) {
    Mask visible = first_lanes(static_cast<int>(end) - first);
    const Boxes boxes{load3(geometry.low, first), load3(geometry.high, first)};
    for (const vec4& plane : planes) visible = And(visible, furthest_along(plane, boxes) >= splat(0.0F));
    if (none(visible)) continue;

    const Extents extents = project_boxes(draw.to_raster, boxes);
    const uint32_t simple = lane_bits(are_simple(extents));
    const Spilled<int32_t> left(to_pixel(extents.low.x, centre.x));
    const Spilled<int32_t> top(to_pixel(extents.low.y, centre.y));
    const Spilled<int32_t> right(to_pixel(extents.high.x, centre.x));
    const Spilled<int32_t> bottom(to_pixel(extents.high.y, centre.y));
    const Spilled<float> nearest(MulAdd(extents.high.z, splat(1.0002F), splat(1e-9F)));

    for (uint32_t lanes = lane_bits(visible); lanes != 0; lanes &= lanes - 1) {
      const int lane = lowest_lane(lanes);
      const auto index = static_cast<uint32_t>(first + lane);
      const Shown shown = draw.filter == nullptr ? Shown::All : draw.filter->shown_of(geometry, index);
      if (shown == Shown::None) continue;
      if ((simple >> lane & 1) == 0 || shown == Shown::Some) {
        assemble_cluster(frame, draw, index, list);
        continue;
      }
      const Cluster& cluster = geometry.clusters[index];
      const bool is_filled = !draw.is_unfilled(geometry.submeshes[cluster.submesh]);
      const int reach = is_filled ? 0 : frame.line_margin();
      const ivec2 from = glm::max(ivec2(left[lane], top[lane]) - reach, 0);
      const ivec2 to = glm::min(ivec2(right[lane], bottom[lane]) + reach + 1, frame.target.size - 1);
      if (from.x > to.x || from.y > to.y) continue;
      const PixelBox box{static_cast<int16_t>(from.x), static_cast<int16_t>(from.y), static_cast<int16_t>(to.x),
                         static_cast<int16_t>(to.y)};
      frame.lists[list].items.push_back({box, nearest[lane] * (is_filled ? 1 : kLineDepthBias),
                                         draw.first_surface + cluster.submesh, index, Item::kCluster,
                                         cluster.primitive_count});
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(cull_range);

// Gribb and Hartmann, "Fast Extraction of Viewing Frustum Planes from the World-View-Projection Matrix", 2001.
std::array<vec4, 6> frustum_planes(const Frame& frame, const mat4& to_raster) {
  const mat4 rows = glm::transpose(to_raster);
  const vec2 half =
      (vec2(frame.target.size) / 2.0F +
       static_cast<float>(std::max(frame.line_margin(), frame.has_clouds ? frame.max_cloud_point() : 0))) *
      float{kSubpixels};
  std::array<vec4, 6> planes{rows[3] * half.x + rows[0], rows[3] * half.x - rows[0], rows[3] * half.y + rows[1],
                             rows[3] * half.y - rows[1], rows[3] - rows[2],          rows[2]};
  // This margin is a few ULPs of a stored position, whose magnitude is at most about 1.
  constexpr float kRounding = 1e-6F;
  for (vec4& plane : planes) plane.w += glm::dot(glm::abs(plane), vec4(kRounding));
  return planes;
}

bool may_be_in_view(const Frame& frame, const mat4& to_raster, const Box& box) {
  const std::array<vec4, 6> planes = frustum_planes(frame, to_raster);
  return std::all_of(planes.begin(), planes.end(), [&](const vec4& plane) { return max_over(box, plane) >= 0; });
}

void cull_clusters(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list) {
  if (draw.clip_positions == nullptr) return HWY_DYNAMIC_DISPATCH(cull_range)(frame, draw, begin, end, list);
  // The stored boxes say nothing of where a vertex stage put things.
  for (uint32_t cluster = begin; cluster < end; ++cluster) {
    if (draw.filter == nullptr || draw.filter->shown_of(*draw.geometry, cluster) != Shown::None)
      assemble_cluster(frame, draw, cluster, list);
  }
}

}  // namespace durer
#endif
