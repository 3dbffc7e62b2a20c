#include "renderer/scene/caps.h"

#include <map>
#include <tuple>

#include "renderer/scene/outline_fill.h"

namespace durer {
namespace {

/// Scans have small holes, which are bridged up to this width. Stored positions reach about 1.
constexpr double kWidestGap = 0.02;

/// Coordinates within a plane.
struct PlaneBasis {
  explicit PlaneBasis(const dvec4& equation)
      : plane(equation), across(perpendicular(dvec3(plane))), upward(glm::cross(dvec3(plane), across)) {}

  [[nodiscard]] dvec2 flattened(const dvec3& point) const { return {glm::dot(point, across), glm::dot(point, upward)}; }
  [[nodiscard]] dvec3 lifted(const dvec2& point) const {
    return across * point.x + upward * point.y - dvec3(plane) * plane.w;
  }

  dvec4 plane;
  dvec3 across;
  dvec3 upward;
};

std::optional<Segment2> segment_of(const std::array<vec3, 3>& corners, const GeometryFilter& filter,
                                   const PlaneBasis& basis) {
  const std::array heights{filter.height_of(corners[0]), filter.height_of(corners[1]), filter.height_of(corners[2])};
  std::optional<Segment2> segment;
  for (size_t k = 0; k < 3; ++k) {
    const size_t next = (k + 1) % 3;
    const bool is_kept = heights[k] <= 0;
    if (is_kept == (heights[next] <= 0)) continue;
    const size_t kept = is_kept ? k : next;
    const size_t removed = k + next - kept;
    if (!segment) segment.emplace();
    (*segment)[is_kept ? 1 : 0] = basis.flattened(
        glm::mix(dvec3(corners[kept]), dvec3(corners[removed]), crossing_share(heights[kept], heights[removed])));
  }
  return segment;
}

}  // namespace

void write_cap(const Geometry& geometry, const GeometryFilter& filter, uint32_t material, ClusterWriter& writer,
               const Progress& progress) {
  const PlaneBasis basis(*filter.plane);
  // For each node, since objects that overlap must not cancel each other.
  std::map<uint32_t, std::vector<Segment2>> outlines;
  const auto is_crossed = [&](const Box& box) { return filter.shown_of(box) == Shown::Some; };
  for_each_unhidden_primitive(geometry, filter, is_crossed, [&](uint32_t primitive, const Cluster& cluster) {
    if (geometry.submeshes[cluster.submesh].primitive != Primitive::Triangle) return;
    if (const std::optional<Segment2> segment = segment_of(geometry.corners_of(primitive), filter, basis))
      outlines[geometry.node_of(primitive)].push_back(*segment);
  });

  writer.begin_submesh({.material = material, .has_normals = true});
  for (const auto& [node, segments] : outlines) {
    progress.throw_if_cancelled();
    for (const Triangle2& triangle : fill_outlines(segments, kWidestGap)) {
      std::array<WholeVertex, 3> corners;
      for (size_t k = 0; k < 3; ++k) corners[k].vertex = {basis.lifted(triangle[k]), pack_normal(vec3(basis.plane))};
      writer.add(corners, 0, node);
    }
  }
}

bool lacks_caps(const Scene& scene, const Cutaway& cutaway) {
  return cutaway.needs_caps() &&
         !(cutaway.has_caps() && cutaway.caps->offset == -ShownMeshes(scene, cutaway).plane()->w);
}

std::shared_ptr<const Caps> make_caps(const Scene& scene, Cutaway cutaway, const Progress& progress) {
  cutaway.caps.reset();
  const ShownMeshes meshes(scene, cutaway);
  const auto made = std::make_shared<Caps>(Caps{cutaway.section->normal, -meshes.plane()->w, cutaway.hidden});
  using Key = std::tuple<const Geometry*, const std::vector<bool>*, const std::vector<bool>*, std::array<double, 4>>;
  std::map<Key, std::shared_ptr<const Geometry>> known;
  meshes.for_each([&](const ShownMesh& mesh) {
    const GeometryFilter& filter = mesh.filter;
    if (!filter.plane) return;
    const dvec4& plane = *filter.plane;
    std::shared_ptr<const Geometry>& cap =
        known[{mesh.geometry, filter.hidden_nodes, filter.hidden_materials, {plane.x, plane.y, plane.z, plane.w}}];
    if (!cap) {
      ClusterWriter writer(false);
      write_cap(*mesh.geometry, filter, 0, writer, progress);
      cap = std::make_shared<Geometry>(std::move(writer).finish(mesh.geometry->normalisation));
    }
    if (!cap->clusters.empty()) made->caps.push_back({cap, mesh.model, mesh.instance});
  });
  return made;
}

}  // namespace durer
