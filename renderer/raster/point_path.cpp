// The RasterPath of point clouds.
#include "renderer/raster/points.h"
#include "renderer/raster/raster_path.h"

namespace durer {
namespace {

/// Drawing a triangle takes about as long as drawing this many points.
constexpr uint32_t kPointsPerTriangle = 4;

void add_point_candidates(CutWalk& walk, const DrawCall& call, uint32_t index, uint8_t end_step) {
  const PointNode& node = point_tree_of(*call.geometry)->nodes[index];
  if (!walk.is_in_view(node.box) || call.filter.shown_of(node.box) == Shown::None) return;
  const uint8_t step = node.child_count == 0 ? 0
                       : call.tolerance > 0  ? walk.step_of(node.spacing, node.box)
                                             : kToleranceSteps;
  walk.add({index, step, end_step, false}, call.tolerance > 0 ? node.point_count / kPointsPerTriangle : 0);
  for (uint32_t i = 0; step > 0 && i < node.child_count; ++i)
    add_point_candidates(walk, call, node.first_child + i, step);
}

class PointPath final : public RasterPath {
 public:
  bool add_to_frame(const DrawCall& call, Frame& frame) const override {
    frame.has_clouds = true;
    return call.fill != Fill::HideOnly;
  }

  [[nodiscard]] bool has_lod_cut(const DrawCall& /*call*/) const override { return true; }

  void find_cut_candidates(const Frame& frame, const DrawCall& call, const mat4& to_raster,
                           CutList& list) const override {
    // Points may lie as far apart as they are wide.
    CutWalk walk(frame, call, to_raster, pixels_per_unit(to_raster) / static_cast<float>(frame.min_cloud_point()),
                 list);
    add_point_candidates(walk, call, point_tree_of(*call.geometry)->root(), kToleranceSteps);
  }

  [[nodiscard]] Cluster unit_at(const Geometry& /*geometry*/, uint32_t index) const override {
    return {.first_primitive = index * kNodePoints, .primitive_count = kNodePoints};
  }
  [[nodiscard]] bool has_attributes(const Geometry& /*geometry*/) const override { return true; }

  void cull(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list) const override {
    list_point_nodes(frame, draw, begin, end, list);
  }

  void interpolate(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                   const uint32_t* ids, Tile& tile) const override {
    fetch_points(frame, surface, packets, ids, tile.batch);
    if (surface.needs.position_and_normal && surface.draw->moved) move_batch_to_shading_space(surface, tile.batch);
  }
};

}  // namespace

const RasterPath& point_path() {
  static const PointPath kPath;
  return kPath;
}

}  // namespace durer
