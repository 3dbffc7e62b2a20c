#include "renderer/compare/surface_distance.h"

#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/mesh/spatial_split.h"
#include "renderer/scene/cutaway.h"

namespace durer {
namespace {

constexpr size_t kLeafPrimitives = 4;

float squared_distance_to_segment(const vec3& offset, const vec3& edge) {
  const vec3 rest = offset - edge * std::clamp(glm::dot(offset, edge) / (glm::dot(edge, edge) + 1e-37F), 0.0F, 1.0F);
  return glm::dot(rest, rest);
}

float squared_distance_to_triangle(const vec3& point, const std::array<vec3, 3>& corners) {
  const auto& [a, b, c] = corners;
  const vec3 normal = glm::cross(b - a, c - a);
  const auto is_inside = [&](const vec3& from, const vec3& to) {
    return glm::dot(glm::cross(to - from, point - from), normal) > 0;
  };
  if (is_inside(a, b) && is_inside(b, c) && is_inside(c, a)) {
    const double height = glm::dot(point - a, normal);
    return static_cast<float>(height * height / glm::dot(dvec3(normal), dvec3(normal)));
  }
  return std::min({squared_distance_to_segment(point - a, b - a), squared_distance_to_segment(point - b, c - b),
                   squared_distance_to_segment(point - c, a - c)});
}

float squared_distance_to_box(const vec3& point, const Box& box) {
  const vec3 outside = glm::max(glm::max(box.low - point, point - box.high), 0.0F);
  return glm::dot(outside, outside);
}

}  // namespace

SurfaceDistance::SurfaceDistance(const Scene& scene, const dmat4& transform, ThreadPool& pool,
                                 const Progress& progress) {
  if (scene.statistics().primitives() > kMaxPrimitives)
    throw LimitExceeded("a reference may have at most " + with_thousands(kMaxPrimitives) +
                        " triangles, lines and points");
  std::vector<std::array<vec3, 3>> unsorted;
  std::vector<SplitPoint> centres;
  const Cutaway whole;
  ShownMeshes(scene, whole).for_each([&](const ShownMesh& mesh) {
    const dmat4 matrix = transform * mesh.to_world;
    mesh.geometry->kind().for_each_primitive(
        *mesh.geometry, [](const Box& /*box*/) { return true; },
        [&](std::array<vec3, 3> corners) {
          progress.throw_if_cancelled();
          for (vec3& corner : corners) corner = transform_point(matrix, corner);
          centres.push_back({(corners[0] + corners[1] + corners[2]) / 3.0F, static_cast<uint32_t>(unsorted.size())});
          unsorted.push_back(corners);
        });
  });
  if (unsorted.empty()) throw LimitExceeded("the reference has no geometry");
  split_into_cells(centres, kLeafPrimitives, pool, progress, Cuts::Aligned);
  levels_.emplace_back(divide_up(centres.size(), kLeafPrimitives));
  primitives_.reserve(centres.size());
  for (const SplitPoint& centre : centres) {
    for (const vec3& corner : unsorted[centre.word]) levels_[0][primitives_.size() / kLeafPrimitives].add(corner);
    primitives_.push_back(unsorted[centre.word]);
  }
  while (levels_.back().size() > 1) {
    std::vector<Box> above(divide_up<size_t>(levels_.back().size(), 2));
    for (size_t i = 0; i < levels_.back().size(); ++i) above[i / 2].add(levels_.back()[i]);
    levels_.push_back(std::move(above));
  }
}

float SurfaceDistance::from(const vec3& point, uint32_t& hint) const {
  struct Pending {
    uint32_t level;
    uint32_t index;
    float squared;
  };
  float best = squared_distance_to_triangle(point, primitives_[hint]);
  std::array<Pending, 64> stack;
  stack[0] = {static_cast<uint32_t>(levels_.size() - 1), 0, 0};
  for (size_t size = 1; size > 0;) {
    const auto [level, index, squared] = stack[--size];
    if (squared >= best) continue;
    if (level == 0) {
      for (size_t i = index * kLeafPrimitives; i < std::min((index + 1) * kLeafPrimitives, primitives_.size()); ++i) {
        const float own = squared_distance_to_triangle(point, primitives_[i]);
        if (own < best) hint = static_cast<uint32_t>(i);
        best = std::min(best, own);
      }
      continue;
    }
    const std::vector<Box>& below = levels_[level - 1];
    const size_t first = size;
    for (uint32_t child = 2 * index; child < std::min<size_t>(2 * index + 2, below.size()); ++child)
      stack[size++] = {level - 1, child, squared_distance_to_box(point, below[child])};
    // The nearer child is visited first.
    if (size == first + 2 && stack[first].squared < stack[first + 1].squared) std::swap(stack[first], stack[first + 1]);
  }
  return std::sqrt(best);
}

}  // namespace durer
