#include "renderer/raster/assemble.h"

#include <algorithm>

#include "renderer/raster/clip.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/assemble.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/project-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

/// Returns whether every vertex is certainly inside the clip planes.
bool project_cluster(const Draw& draw, const Cluster& cluster, ivec2 centre, vec4* raster, ScreenVertex* screen) {
  bool inside = true;
  for (int i = 0; i < cluster.vertex_count; i += kLanes) {
    const Floats4 p = raster_positions(draw, cluster.first_vertex + i);
    store_records(p, raster + i);
    store_screen_vertices(p, centre, screen + i);
    const Floats side = p.w * splat(kGuardBand * 0.999F);
    const Mask within = And(And(Abs(p.x) < side, Abs(p.y) < side), And(Abs(p.z) < p.w, IsFinite(side)));
    inside &= none(AndNot(And(within, p.w > splat(1e-30F)), first_lanes(cluster.vertex_count - i)));
  }
  return inside;
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(project_cluster);

namespace {

constexpr uint16_t kGroupSize = 16;

void append_primitives(const Frame& frame, const Draw& draw, const Cluster& cluster, Buffer<ScreenPrimitive>& output) {
  std::array<vec4, kClusterVertices> raster;
  std::array<ScreenVertex, kClusterVertices> screen;
  std::array<uint32_t, kClusterVertices> codes{};
  if (!HWY_DYNAMIC_DISPATCH(project_cluster)(draw, cluster, frame.centre(), raster.data(), screen.data())) {
    std::transform(raster.begin(), raster.begin() + cluster.vertex_count, codes.begin(), outcode);
  }
  uint32_t id = draw.first_id + cluster.first_primitive;
  for (const ClusterPrimitive& primitive : draw.set->primitives_of(cluster)) {
    const auto [a, b, c] = primitive.corners;
    if ((codes[a] | codes[b] | codes[c]) == 0) {
      output.push_back({screen[a], screen[b], screen[c]});
      output.back()[0].id = id;
    } else if ((codes[a] & codes[b] & codes[c]) == 0) {
      clip_primitive(draw.set->parts[cluster.part].primitive,
                     {{{raster[a], screen[a]}, {raster[b], screen[b]}, {raster[c], screen[c]}}}, id, frame.centre(),
                     output);
    }
    ++id;
  }
}

}  // namespace

void assemble_cluster(Frame& frame, const Draw& draw, uint32_t cluster, uint16_t list) {
  ItemList& output = frame.lists[list];
  const Cluster& source = draw.set->clusters[cluster];
  const bool is_triangle = draw.set->parts[source.part].primitive == Primitive::Triangle;
  const int reach = is_triangle ? 0 : frame.pen_reach() * kSubpixels;
  const size_t first = output.primitives.size();
  append_primitives(frame, draw, source, output.primitives);

  size_t kept = first;
  for (size_t i = first; i < output.primitives.size(); ++i) {
    const auto [a, b, c] = output.primitives[i];
    const ivec2 low(std::min({a.x, b.x, c.x}), std::min({a.y, b.y, c.y}));
    const ivec2 high(std::max({a.x, b.x, c.x}), std::max({a.y, b.y, c.y}));
    const ivec2 from = glm::max((low - reach + (kSubpixels - 1)) >> kSubpixelBits, 0);
    const ivec2 to = glm::min((high + reach) >> kSubpixelBits, frame.target.size - 1);
    if (from.x > to.x || from.y > to.y) continue;

    if ((kept - first) % kGroupSize == 0) {
      output.items.push_back(
          {{INT16_MAX, INT16_MAX, 0, 0}, 0, draw.first_surface + source.part, static_cast<uint32_t>(kept), list, 0});
    }
    Item& group = output.items.back();
    group.box = {
        std::min(group.box.left, static_cast<int16_t>(from.x)), std::min(group.box.top, static_cast<int16_t>(from.y)),
        std::max(group.box.right, static_cast<int16_t>(to.x)), std::max(group.box.bottom, static_cast<int16_t>(to.y))};
    const float nearest = std::max({a.depth, b.depth, c.depth}) * (is_triangle ? 1.00001F : kLineDepthBias);
    group.nearest_depth = std::max(group.nearest_depth, nearest);
    ++group.count;
    output.primitives[kept++] = output.primitives[i];
  }
  output.primitives.resize(kept);
}

}  // namespace durer
#endif
