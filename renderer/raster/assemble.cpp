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
    const Floats4 p =
        draw.clip_positions != nullptr
            ? clip_to_raster(draw.to_raster, load_records(draw.clip_positions + cluster.first_vertex + i))
            : to_raster(draw.to_raster, load_records(&draw.set->vertices[cluster.first_vertex + i]).xyz());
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
  const auto append = [&](Primitive kind, size_t a, size_t b, size_t c, uint32_t id) {
    if ((codes[a] | codes[b] | codes[c]) == 0) {
      output.push_back({screen[a], screen[b], screen[c]});
      output.back()[0].id = id;
    } else if ((codes[a] & codes[b] & codes[c]) == 0) {
      clip_primitive(kind, {{{raster[a], screen[a]}, {raster[b], screen[b]}, {raster[c], screen[c]}}}, id,
                     frame.centre(), output);
    }
  };
  const auto is_culled = [&](const std::array<uint8_t, 3>& corners) {
    const auto flat = [&](size_t k) { return dvec3(raster[corners[k]].x, raster[corners[k]].y, raster[corners[k]].w); };
    return frame.job.cull_back_faces && glm::determinant(dmat3(flat(0), flat(1), flat(2))) * draw.back_sign() > 0;
  };

  const Primitive kind = draw.set->parts[cluster.part].primitive;
  uint32_t id = draw.first_id + cluster.first_primitive;
  for (const auto& [first_vertex, corners, edges] : draw.set->primitives_of(cluster)) {
    if (kind != Primitive::Triangle || draw.fill != Fill::Edges) {
      append(kind, corners[0], corners[1], corners[2], id);
    } else if (!is_culled(corners)) {
      for (size_t k = 0; k < 3; ++k) {
        if ((edges >> k & 1) != 0) append(Primitive::Line, corners[k], corners[(k + 1) % 3], corners[(k + 1) % 3], id);
      }
    }
    ++id;
  }
}

}  // namespace

void assemble_cluster(Frame& frame, const Draw& draw, uint32_t cluster, uint16_t list) {
  ItemList& output = frame.lists[list];
  const Cluster& source = draw.set->clusters[cluster];
  const bool is_filled = !draw.uses_pen(draw.set->parts[source.part]);
  const int reach = is_filled ? 0 : frame.pen_reach() * kSubpixels;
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
    const float nearest = std::max({a.depth, b.depth, c.depth}) * (is_filled ? 1.00001F : kLineDepthBias);
    group.nearest_depth = std::max(group.nearest_depth, nearest);
    ++group.count;
    output.primitives[kept++] = output.primitives[i];
  }
  output.primitives.resize(kept);
}

}  // namespace durer
#endif
