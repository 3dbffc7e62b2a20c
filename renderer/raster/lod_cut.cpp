#include "renderer/raster/lod_cut.h"

#include <algorithm>

#include "renderer/geometry/point_tree.h"
#include "renderer/raster/cull.h"

namespace durer {
namespace {

/// Drawing a triangle takes about as long as drawing this many points.
constexpr uint32_t kPointsPerTriangle = 4;

class CutWalk {
 public:
  CutWalk(const Frame& frame, const DrawCall& call, const mat4& to_raster, CutList& list)
      : call_(call), list_(list), w_row_(glm::transpose(to_raster)[3]) {
    for (const vec4& plane : frustum_planes(frame, to_raster)) {
      if (min_over(call.geometry->bounds, plane) < 0) planes_[plane_count_++] = plane;
    }
    const float middle = pixels_per_unit(to_raster);
    // Moving a point by e moves x / w by at most e |row x - (x / w) row w| / w, which is largest in the image's
    // corners.
    const float corner = std::hypot(middle, glm::length(vec2(frame.target.size)) / 2 * glm::length(vec3(w_row_)));
    // Points may lie as far apart as they are wide.
    tolerances_per_error_ =
        (call.geometry->cloud ? middle / static_cast<float>(frame.min_cloud_point()) : corner) / call.tolerance;
  }

  void add_clusters(bool is_simplified) {
    const LodHierarchy& levels = *call_.lods;
    const Geometry& geometry = is_simplified ? levels.simplified : *call_.geometry;
    const bool hides = call_.filter.hidden_nodes != nullptr;
    const auto step_of_group = [&](uint32_t index) -> uint8_t {
      if (index == LodLink::kAlwaysFine) return 0;
      if (index == LodLink::kNeverFine || (hides && list_.is_mixed[index] != 0)) return kToleranceSteps;
      return step_of(levels.groups[index].error, levels.groups[index].box);
    };
    const auto enters = [&](const BoxTree::Node& node) {
      return (hides || step_of(node.error, node.box) > 0) && is_in_view(node.box);
    };
    (is_simplified ? levels.simplified_tree : levels.full_tree).walk(enters, [&](uint32_t begin, uint32_t end) {
      for (uint32_t i = begin; i < end; ++i) {
        const LodLink& link = (is_simplified ? levels.simplified_links : levels.full_links)[i];
        const uint8_t end_step = step_of_group(link.replaced_by);
        if (end_step > 0)
          add({i, step_of_group(link.made_by), end_step, is_simplified}, geometry.clusters[i].primitive_count);
      }
    });
  }

  void add_point_nodes(uint32_t index, uint8_t end_step) {
    const PointNode& node = call_.geometry->cloud->nodes[index];
    if (!is_in_view(node.box) || call_.filter.shown_of(node.box) == Shown::None) return;
    const uint8_t step = node.child_count == 0 ? 0
                         : call_.tolerance > 0 ? step_of(node.spacing, node.box)
                                               : kToleranceSteps;
    add({index, step, end_step, false}, call_.tolerance > 0 ? node.point_count / kPointsPerTriangle : 0);
    for (uint32_t i = 0; step > 0 && i < node.child_count; ++i) add_point_nodes(node.first_child + i, step);
  }

 private:
  /// Returns the first step at which `error`, anywhere in the box, is within the tolerance. A smaller error and box
  /// never give a later step.
  [[nodiscard]] uint8_t step_of(float error, const Box& box) const {
    constexpr int kQuarterOctaveShift = 21;
    const float nearest = min_over(box, w_row_);
    const float spread = error * tolerances_per_error_;
    if (spread <= nearest) return 0;
    if (!(nearest > 0)) return kToleranceSteps;
    const uint32_t above_one = glm::floatBitsToUint(spread / nearest) - glm::floatBitsToUint(1.0F);
    return static_cast<uint8_t>(std::min<uint32_t>((above_one >> kQuarterOctaveShift) + 1, kToleranceSteps));
  }

  [[nodiscard]] bool is_in_view(const Box& box) const {
    return std::all_of(planes_.data(), planes_.data() + plane_count_,
                       [&](const vec4& plane) { return max_over(box, plane) >= 0; });
  }

  void add(const CutCandidate& candidate, uint32_t cost) {
    if (candidate.first_step >= candidate.end_step) return;
    list_.candidates.push_back(candidate);
    list_.cost_changes[candidate.first_step] += cost;
    list_.cost_changes[candidate.end_step] -= cost;
  }

  const DrawCall& call_;
  CutList& list_;
  vec4 w_row_;
  float tolerances_per_error_ = 0;
  /// The frustum planes that intersect the mesh's bounds.
  std::array<vec4, 6> planes_{};
  size_t plane_count_ = 0;
};

/// Marks the groups that have both hidden and visible nodes. Their simplified results must not be drawn.
void find_mixed_groups(const LodHierarchy& levels, const GeometryFilter& filter, std::vector<uint8_t>& is_mixed) {
  is_mixed.clear();
  for (const LodGroup& group : levels.groups) {
    const std::span<const uint32_t> nodes = levels.nodes_of(group);
    const auto differs = [&](uint32_t node) { return filter.hides_node(node) != filter.hides_node(nodes.front()); };
    is_mixed.push_back(std::any_of(nodes.begin(), nodes.end(), differs) ? 1 : 0);
  }
}

}  // namespace

float pixels_per_unit(const mat4& to_raster) {
  const mat4 rows = glm::transpose(to_raster);
  return std::max(glm::length(vec3(rows[0])), glm::length(vec3(rows[1]))) / kSubpixels;
}

void find_cut_candidates(const Frame& frame, const DrawCall& call, const mat4& to_raster, CutList& list) {
  CutWalk walk(frame, call, to_raster, list);
  if (call.geometry->cloud)
    return walk.add_point_nodes(static_cast<uint32_t>(call.geometry->cloud->nodes.size() - 1), kToleranceSteps);
  if (call.filter.hidden_nodes != nullptr) find_mixed_groups(*call.lods, call.filter, list.is_mixed);
  walk.add_clusters(true);
  walk.add_clusters(false);
}

uint8_t choose_step(std::span<const CutList> lists, ivec2 image_size, float tolerance) {
  // At this many triangles for each pixel, two cores draw 1920 by 1080 at 60 Hz. The minimum budget takes a few
  // milliseconds.
  constexpr double kTrianglesPerPixel = 0.45;
  constexpr double kMinBudget = 250'000;
  const double budget =
      std::max(kTrianglesPerPixel * image_size.x * image_size.y, kMinBudget) / (tolerance * tolerance);
  int64_t cost = 0;
  for (uint8_t step = 0; step + 1 < kToleranceSteps; ++step) {
    for (const CutList& list : lists) cost += list.cost_changes[step];
    if (static_cast<double>(cost) <= budget) return step;
  }
  return kToleranceSteps - 1;
}

}  // namespace durer
