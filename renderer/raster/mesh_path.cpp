// The RasterPath of clustered meshes.
#include <algorithm>

#include "renderer/lod/lod_hierarchy.h"
#include "renderer/raster/raster_path.h"

namespace durer {
namespace {

/// Marks the groups that have both hidden and visible nodes. Their simplified results must not be drawn.
void find_mixed_groups(const LodHierarchy& levels, const GeometryFilter& filter, std::vector<uint8_t>& is_mixed) {
  is_mixed.clear();
  for (const LodGroup& group : levels.groups) {
    const std::span<const uint32_t> nodes = levels.nodes_of(group);
    const auto differs = [&](uint32_t node) { return filter.hides_node(node) != filter.hides_node(nodes.front()); };
    is_mixed.push_back(std::any_of(nodes.begin(), nodes.end(), differs) ? 1 : 0);
  }
}

void add_cluster_candidates(CutWalk& walk, const DrawCall& call, bool is_simplified, const CutList& list) {
  const LodHierarchy& levels = *call.lods;
  const Geometry& geometry = is_simplified ? levels.simplified : *call.geometry;
  const bool hides = call.filter.hidden_nodes != nullptr;
  const auto step_of_group = [&](uint32_t index) -> uint8_t {
    if (index == LodLink::kAlwaysFine) return 0;
    if (index == LodLink::kNeverFine || (hides && list.is_mixed[index] != 0)) return kToleranceSteps;
    return walk.step_of(levels.groups[index].error, levels.groups[index].box);
  };
  const auto enters = [&](const BoxTree::Node& node) {
    return (hides || walk.step_of(node.error, node.box) > 0) && walk.is_in_view(node.box);
  };
  (is_simplified ? levels.simplified_tree : levels.full_tree).walk(enters, [&](uint32_t begin, uint32_t end) {
    for (uint32_t i = begin; i < end; ++i) {
      const LodLink& link = (is_simplified ? levels.simplified_links : levels.full_links)[i];
      const uint8_t end_step = step_of_group(link.replaced_by);
      if (end_step > 0)
        walk.add({i, step_of_group(link.made_by), end_step, is_simplified}, geometry.clusters[i].primitive_count);
    }
  });
}

class MeshPath final : public RasterPath {
 public:
  bool add_to_frame(const DrawCall& /*call*/, Frame& /*frame*/) const override { return true; }

  [[nodiscard]] bool has_lod_cut(const DrawCall& call) const override {
    return call.lods != nullptr && call.tolerance > 0 && !call.shader->has_vertex_stage();
  }

  void find_cut_candidates(const Frame& frame, const DrawCall& call, const mat4& to_raster,
                           CutList& list) const override {
    // Moving a point by e moves x / w by at most e |row x - (x / w) row w| / w, which is largest in the image's
    // corners.
    const float sideways = glm::length(vec2(frame.target.size)) / 2 * glm::length(vec3(glm::transpose(to_raster)[3]));
    CutWalk walk(frame, call, to_raster, std::hypot(pixels_per_unit(to_raster), sideways), list);
    if (call.filter.hidden_nodes != nullptr) find_mixed_groups(*call.lods, call.filter, list.is_mixed);
    add_cluster_candidates(walk, call, true, list);
    add_cluster_candidates(walk, call, false, list);
  }

  [[nodiscard]] Cluster unit_at(const Geometry& geometry, uint32_t index) const override {
    return geometry.clusters[index];
  }
  [[nodiscard]] bool has_attributes(const Geometry& geometry) const override { return !geometry.attributes.empty(); }

  void cull(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list) const override {
    cull_clusters(frame, draw, begin, end, list);
  }

  void interpolate(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                   const uint32_t* ids, Tile& tile) const override {
    interpolate_primitives(frame, surface, packets, ids, tile);
  }
};

}  // namespace

const RasterPath& mesh_path() {
  static const MeshPath kPath;
  return kPath;
}

}  // namespace durer
