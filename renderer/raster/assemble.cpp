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
            : to_raster(draw.to_raster, load_records(&draw.geometry->vertices[cluster.first_vertex + i]).xyz());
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

/// A cluster's vertices, transformed, and the primitives that are made of them.
class ProjectedCluster {
 public:
  ProjectedCluster(const Frame& frame, const Draw& draw, const Cluster& cluster, Buffer<ScreenPrimitive>& output)
      : frame_(frame),
        culled_sign_(frame.surfaces[draw.first_surface + cluster.submesh].culled_sign),
        is_cut_(draw.filter != nullptr && draw.filter->plane),
        output_(output) {
    if (!HWY_DYNAMIC_DISPATCH(project_cluster)(draw, cluster, frame.centre(), raster_.data(), screen_.data()))
      std::transform(raster_.begin(), raster_.begin() + cluster.vertex_count, codes_.begin(), outcode);
    for (size_t i = 0; is_cut_ && i < cluster.vertex_count; ++i) {
      heights_[i] = draw.filter->height_of(draw.geometry->vertices[cluster.first_vertex + i].position);
      codes_[i] |= heights_[i] > 0 ? kAboveSection : 0;
    }
  }

  void append(Primitive kind, size_t a, size_t b, size_t c, uint32_t id) {
    if ((codes_[a] | codes_[b] | codes_[c]) == 0) {
      output_.push_back({screen_[a], screen_[b], screen_[c]});
      output_.back()[0].id = id;
    } else if ((codes_[a] & codes_[b] & codes_[c]) == 0) {
      clip_primitive(kind, {vertex(a), vertex(b), vertex(c)}, id, frame_.centre(), output_);
    }
  }

  void append_edges(const ClusterPrimitive& triangle, uint32_t id) {
    const auto [a, b, c] = triangle.corners;
    const auto flat = [&](size_t k) { return dvec3(raster_[k].x, raster_[k].y, raster_[k].w); };
    if (glm::determinant(dmat3(flat(a), flat(b), flat(c))) * culled_sign_ > 0) return;
    for (size_t k = 0; k < 3; ++k) {
      const size_t next = triangle.corners[(k + 1) % 3];
      if ((triangle.edges >> k & 1) != 0) append(Primitive::Line, triangle.corners[k], next, next, id);
    }
    if (is_cut_ && (((codes_[a] ^ codes_[b]) | (codes_[a] ^ codes_[c])) & kAboveSection) != 0)
      clip_cut_line({vertex(a), vertex(b), vertex(c)}, id, frame_.centre(), output_);
  }

 private:
  [[nodiscard]] ClipVertex vertex(size_t i) const { return {raster_[i], screen_[i], is_cut_ ? heights_[i] : -1}; }

  const Frame& frame_;
  int culled_sign_;
  bool is_cut_;
  Buffer<ScreenPrimitive>& output_;
  std::array<vec4, kClusterVertices> raster_;
  std::array<ScreenVertex, kClusterVertices> screen_;
  std::array<uint32_t, kClusterVertices> codes_{};
  std::array<double, kClusterVertices> heights_;
};

void append_primitives(const Frame& frame, const Draw& draw, const Cluster& cluster, Buffer<ScreenPrimitive>& output) {
  const Geometry& geometry = *draw.geometry;
  ProjectedCluster projected(frame, draw, cluster, output);
  const Primitive kind = geometry.submeshes[cluster.submesh].primitive;
  const bool may_hide = draw.filter != nullptr && cluster.node == Cluster::kSeveralNodes;
  for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count; ++index) {
    if (may_hide && draw.filter->hides_node(geometry.nodes[index])) continue;
    const ClusterPrimitive& primitive = geometry.primitives[index];
    if (kind == Primitive::Triangle && draw.fill == Fill::Edges) {
      projected.append_edges(primitive, draw.first_id + index);
    } else {
      projected.append(kind, primitive.corners[0], primitive.corners[1], primitive.corners[2], draw.first_id + index);
    }
  }
}

}  // namespace

void assemble_cluster(Frame& frame, const Draw& draw, uint32_t cluster, uint16_t list) {
  ItemList& output = frame.lists[list];
  const Cluster& source = draw.geometry->clusters[cluster];
  const bool is_filled = !draw.is_unfilled(draw.geometry->submeshes[source.submesh]);
  const int reach = (is_filled ? 0 : frame.line_margin() * kSubpixels) + (frame.job.is_adaptive ? kSubpixels / 2 : 0);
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
          {{INT16_MAX, INT16_MAX, 0, 0}, 0, draw.first_surface + source.submesh, static_cast<uint32_t>(kept), list, 0});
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
