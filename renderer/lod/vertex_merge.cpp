#include "renderer/lod/vertex_merge.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "renderer/mesh/weld.h"

namespace durer {
namespace {

/// Each cell keeps its vertex that is nearest to its middle, or a fixed one.
VertexMerge merged_on_grid(std::span<const vec3> positions, const std::vector<bool>& is_fixed,
                           std::span<const uint32_t> indices, const vec3& origin, float side) {
  std::vector<vec3> cells(positions.size());
  for (size_t i = 0; i < cells.size(); ++i) cells[i] = glm::floor((positions[i] - origin) / side);
  const Buffer<uint32_t> first = first_equal_positions(cells);
  const auto distance = [&](uint32_t i) {
    return is_fixed[i] ? 0 : glm::distance((positions[i] - origin) / side, cells[i] + 0.5F);
  };
  std::vector<uint32_t> best(first.begin(), first.end());
  for (uint32_t i = 0; i < best.size(); ++i)
    best[first[i]] = distance(i) < distance(best[first[i]]) ? i : best[first[i]];

  VertexMerge merge{std::vector<uint32_t>(positions.size())};
  for (uint32_t i = 0; i < best.size(); ++i) {
    merge.targets[i] = is_fixed[i] ? i : best[first[i]];
    merge.error = std::max(merge.error, glm::distance(positions[i], positions[merge.targets[i]]));
  }
  // Each triangle is rotated to start at its lowest index, so that duplicates compare equal but opposite windings do
  // not.
  std::vector<vec3> triangles;
  for (uint32_t i = 0; i < indices.size(); i += 3) {
    std::array corners{merge.targets[indices[i]], merge.targets[indices[i + 1]], merge.targets[indices[i + 2]]};
    if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
    triangles.emplace_back(corners[0], corners[1], corners[2]);
    merge.kept.push_back(i);
  }
  const Buffer<uint32_t> same = first_equal_positions(triangles);
  size_t place = 0;
  std::erase_if(merge.kept, [&](uint32_t /*index*/) {
    const size_t own = place++;
    return same[own] != own;
  });
  return merge;
}

}  // namespace

VertexMerge merge_vertices(std::span<const vec3> positions, const std::vector<bool>& is_fixed,
                           std::span<const uint32_t> indices, size_t wanted) {
  constexpr float kGrowth = 1.4F;  // This growth halves the number of cells that a surface crosses.
  constexpr float kFinestFraction = 1.0F / 256;
  Box box;
  for (const vec3& position : positions) box.add(position);
  float edge = 0;
  for (size_t i = 0; i < indices.size(); i += 3)
    edge += glm::distance(positions[indices[i]], positions[indices[i + 1]]) * 3 / static_cast<float>(indices.size());
  VertexMerge best;
  // Long thin triangles merge on a grid far finer than their edges.
  const float finest = std::clamp(edge / 2, box.radius() * kFinestFraction, box.radius() / 16);
  for (float side = finest; side > 0 && side < box.radius() && (best.kept.empty() || best.kept.size() > wanted);
       side *= kGrowth) {
    VertexMerge next = merged_on_grid(positions, is_fixed, indices, box.low, side);
    if (next.kept.empty()) break;
    best = std::move(next);
  }
  return best;
}

}  // namespace durer
