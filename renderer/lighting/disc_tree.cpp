#include "renderer/lighting/disc_tree.h"

#include <tuple>
#include <utility>

#include "renderer/core/long_loop.h"
#include "renderer/mesh/spatial_split.h"
#include "renderer/trace/bsdf.h"

namespace durer {
namespace {

/// Returns each node's area: a third of each adjacent triangle, or one cell of its grid, scaled by opacity.
std::vector<float> node_areas(const Surfaces& surfaces, const Lattice& lattice, ThreadPool& pool, Progress& progress) {
  Buffer<float> solid_areas(lattice.patches.size());
  long_loop(pool, progress, solid_areas.size(), 1 << 12, [&](uint32_t triangle) {
    float opacity = 0;
    for (const vec2 weights : {vec2(1, 1), vec2(4, 1), vec2(1, 4), vec2(2, 2)})
      opacity += lattice.patches[triangle].is_grid() ? 1 : surfaces.opacity_at(triangle, weights / 6.0F);
    solid_areas[triangle] = surfaces.area(triangle) * opacity / 4;
  });
  std::vector<float> areas(lattice.node_count);
  for (uint32_t triangle = 0; triangle < lattice.patches.size(); ++triangle) {
    const Patch& patch = lattice.patches[triangle];
    for (size_t k = 0; k < 3 && !patch.is_grid(); ++k) areas[patch.nodes[k]] += solid_areas[triangle] / 3;
    for (uint32_t i = 0; i < patch.grid_nodes(); ++i) {
      const uint32_t row = i / (patch.columns() + 1);
      const uint32_t column = i % (patch.columns() + 1);
      const auto edge = [&](float offset) {
        return std::clamp((static_cast<float>(row) + offset) / static_cast<float>(patch.rows()), 0.0F, 1.0F);
      };
      const float band = edge(0.5F) * edge(0.5F) - edge(-0.5F) * edge(-0.5F);
      const float across = (column % patch.columns() == 0 ? 0.5F : 1) / static_cast<float>(patch.columns());
      areas[patch.nodes[0] + i] =
          solid_areas[triangle] * band * across * surfaces.opacity_at(triangle, patch.weights_at(row, column));
    }
  }
  return areas;
}

/// Cuts at powers of two, so that any aligned run of 4, 16, 64 and so on is one compact cell.
void order_in_aligned_cells(std::span<SplitPoint> points, ThreadPool& pool, const Progress& progress) {
  constexpr size_t kWorthThreads = 1 << 13;
  if (points.size() <= DiscTree::kChildren) return;
  size_t first_count = 1;
  while (2 * first_count < points.size()) first_count *= 2;
  Box box;
  for (const SplitPoint& point : points) box.add(point.position);
  // The nodes of a grid share coordinates. Breaking those ties keeps the cells compact, and makes them the same with
  // every standard library.
  const auto key = [axis = box.longest_axis()](const SplitPoint& point) {
    const vec3& at = point.position;
    return std::tuple(at[axis], at[(axis + 1) % 3], at[(axis + 2) % 3], point.word);
  };
  std::nth_element(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(first_count), points.end(),
                   [&](const SplitPoint& a, const SplitPoint& b) { return key(a) < key(b); });
  const auto order_half = [&](size_t half, int /*worker*/) {
    order_in_aligned_cells(half == 0 ? points.first(first_count) : points.subspan(first_count), pool, progress);
  };
  if (points.size() < kWorthThreads) return order_half(0, 0), order_half(1, 0);
  progress.throw_if_cancelled();
  pool.for_each(2, order_half);
}

Disc merged(const std::vector<Disc>& discs, uint32_t first, uint32_t count) {
  const std::span<const Disc> children(&discs[first], count);
  Disc parent{.first_child = first, .child_count = count};
  float total = 0;
  for (const Disc& child : children) {
    const float weight = child.area + 1e-20F;
    total += weight;
    parent.centre += child.centre * weight;
    parent.normal += child.normal * child.area;
    parent.grain += child.grain * weight;
  }
  parent.centre /= total;
  parent.grain /= total;
  parent.area = glm::length(parent.normal);
  parent.normal = normalize_or(parent.normal, children.front().normal);
  for (const Disc& child : children)
    parent.radius = std::max(parent.radius, glm::distance(child.centre, parent.centre) + child.radius);
  parent.width = std::min(2 * parent.radius, 3.5F * std::sqrt(parent.area));
  return parent;
}

}  // namespace

DiscTree build_disc_tree(const Surfaces& surfaces, const SitedLattice& nodes, ThreadPool& pool, Progress& progress) {
  const Lattice& lattice = *nodes.lattice;
  const std::vector<float> areas = node_areas(surfaces, lattice, pool, progress);
  std::vector<std::pair<Disc, DiscTree::Leaf>> of_node(lattice.node_count);
  const auto axis_of = [](const vec3& normal) { return Box{vec3(0), glm::abs(normal)}.longest_axis(); };
  long_loop(pool, progress, of_node.size(), 1 << 12, [&](uint32_t node) {
    const Site& site = nodes.sites[node];
    if (site.triangle == kNoIndex) return;
    const float width = std::sqrt(areas[node]);
    const SurfacePoint point = surfaces.point_at(site.triangle, site.weights, width);
    const vec3 normal = surfaces.shape_at(site.triangle, site.weights).normal;
    const bool faces_forward = normal[axis_of(normal)] > 0;
    of_node[node] = {
        {point.position, areas[node], faces_forward ? normal : -normal, width / 2, width},
        {lattice.side_of(node, faces_forward), glm::min(point.base + diffuse_approximation(*point.material), 1.0F)}};
  });

  std::array<std::vector<SplitPoint>, 3> by_axis;
  for (uint32_t node = 0; node < of_node.size(); ++node) {
    const auto& [disc, leaf] = of_node[node];
    if (leaf.side != kNoIndex) by_axis[axis_of(disc.normal)].push_back({disc.centre, node});
  }
  pool.for_each(3, [&](size_t axis, int /*worker*/) { order_in_aligned_cells(by_axis[axis], pool, progress); });

  DiscTree tree;
  tree.discs.reserve(of_node.size() * 4 / 3 + 256);
  std::array<uint32_t, 3> first_leaves{};
  for (size_t axis = 0; axis < 3; ++axis) {
    first_leaves[axis] = static_cast<uint32_t>(tree.discs.size());
    for (const SplitPoint& point : by_axis[axis]) {
      tree.discs.push_back(of_node[point.word].first);
      tree.leaves.push_back(of_node[point.word].second);
    }
    while (tree.leaves.size() % Lattice::kNodesPerBlock != 0) {
      tree.discs.push_back(tree.discs.back());
      tree.leaves.emplace_back();
    }
  }
  for (size_t axis = 0; axis < 3; ++axis) {
    uint32_t first = first_leaves[axis];
    auto count = static_cast<uint32_t>(by_axis[axis].size());
    for (; count > 1; count = divide_up(count, DiscTree::kChildren)) {
      const uint32_t level = std::exchange(first, static_cast<uint32_t>(tree.discs.size()));
      for (uint32_t i = 0; i < count; i += DiscTree::kChildren)
        tree.discs.push_back(merged(tree.discs, level + i, std::min(DiscTree::kChildren, count - i)));
    }
    if (count == 1) tree.roots.push_back(first);
  }
  return tree;
}

}  // namespace durer
