#include "renderer/section/caps.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "renderer/section/cap_colours.h"
#include "renderer/section/room_outlines.h"

namespace durer {
namespace {

/// Scans have small holes, which are bridged up to this width. Stored positions reach about 1.
constexpr double kWidestGap = 0.02;

/// A 2D coordinate system within a plane.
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
        glm::mix(dvec3(corners[kept]), dvec3(corners[removed]), crossing_fraction(heights[kept], heights[removed])));
  }
  return segment;
}

/// Calls visit(segment, node) for each triangle that the plane crosses.
template <class Visit>
void for_each_cut_segment(const Geometry& geometry, const GeometryFilter& filter, const Visit& visit) {
  const PlaneBasis basis(*filter.plane);
  const auto is_crossed = [&](const Box& box) { return filter.shown_of(box) == Shown::Some; };
  for_each_unhidden_primitive(geometry, filter, is_crossed, [&](uint32_t primitive, const Cluster& cluster) {
    const Submesh& submesh = geometry.submeshes[cluster.submesh];
    if (submesh.primitive != Primitive::Triangle) return;
    if (const std::optional<Segment2> segment = segment_of(geometry.corners_of(primitive), filter, basis))
      visit(CutSegment{*segment, submesh.material}, geometry.node_of(primitive));
  });
}

bool has_faces_on_both_sides(const Geometry& geometry, GeometryFilter filter, const dvec2& point) {
  const PlaneBasis basis(*std::exchange(filter.plane, std::nullopt));
  const auto is_near = [&](const Box& box) {
    return glm::distance(basis.flattened(box.centre()), point) <= box.radius();
  };
  std::array<bool, 2> is_met{};
  for_each_unhidden_primitive(geometry, filter, is_near, [&](uint32_t primitive, const Cluster& /*cluster*/) {
    const auto [a, b, c] = geometry.corners_of(primitive);
    if (covers({basis.flattened(a), basis.flattened(b), basis.flattened(c)}, point))
      is_met[glm::dot(basis.plane, dvec4((a + b + c) / 3.0F, 1)) > 0 ? 1 : 0] = true;
  });
  return is_met[0] && is_met[1];
}

/// `others` are segments cut from other meshes. They can mark an outline as a room, but are not filled here.
void write_cap_around(const std::vector<CutSegment>& others, const Geometry& geometry, const GeometryFilter& filter,
                      const CapStyle& style, ClusterWriter& writer, const Progress& progress,
                      const std::map<uint32_t, vec3>& colours = {}) {
  constexpr uint32_t kNodeOfOthers = kNoIndex - 1;
  // Each node is filled separately, because overlapping objects must not cancel each other.
  std::map<uint32_t, std::vector<CutSegment>> segments;
  for_each_cut_segment(geometry, filter,
                       [&](const CutSegment& segment, uint32_t node) { segments[node].push_back(segment); });
  OutlinesByNode outlines;
  for (const auto& [node, own] : segments) {
    progress.throw_if_cancelled();
    outlines[node] = join_outlines(own, kWidestGap);
  }
  for (Outlines::Piece& piece : (outlines[kNodeOfOthers] = join_outlines(others, 0)).pieces) piece.is_filled = false;
  if (!style.fills_rooms)
    leave_rooms_open(outlines, [&](const dvec2& point) { return has_faces_on_both_sides(geometry, filter, point); });

  const PlaneBasis basis(*filter.plane);
  writer.begin_submesh({.material = style.material, .has_normals = true, .has_colours = !colours.empty()});
  for (const auto& [node, own] : outlines) {
    progress.throw_if_cancelled();
    std::array<WholeVertex, 3> corners;
    if (const auto colour = colours.find(node); colour != colours.end()) {
      for (WholeVertex& corner : corners) corner.attributes.colour = pack_rgba(linear_to_srgb(colour->second));
    }
    for (const Triangle2& triangle : fill_outlines(own)) {
      for (size_t k = 0; k < 3; ++k) corners[k].vertex = {basis.lifted(triangle[k]), pack_normal(vec3(basis.plane))};
      writer.add(corners, 0, node);
    }
  }
}

Geometry outline_of(const ShownMesh& mesh) {
  const PlaneBasis basis(*mesh.filter.plane);
  ClusterWriter writer(false);
  writer.begin_submesh({.primitive = Primitive::Line});
  for_each_cut_segment(*mesh.geometry, mesh.filter, [&](const CutSegment& segment, uint32_t node) {
    writer.add_line(basis.lifted(segment.ends[0]), basis.lifted(segment.ends[1]), node);
  });
  return std::move(writer).finish(mesh.geometry->normalisation);
}

/// Returns segments that the plane cuts from the other meshes, in the coordinates of `shell`. It stops once there are
/// enough to detect a furnished room.
std::vector<CutSegment> segments_beside(const ShownMesh& shell, std::span<const ShownMesh> meshes) {
  constexpr size_t kEnough = 20'000;
  const PlaneBasis basis(*shell.filter.plane);
  std::vector<CutSegment> segments;
  for (const ShownMesh& mesh : meshes) {
    if (&mesh == &shell || segments.size() > kEnough) continue;
    const PlaneBasis own(*mesh.filter.plane);
    const dmat4 to_shell = glm::inverse(shell.to_world) * mesh.to_world;
    for_each_cut_segment(*mesh.geometry, mesh.filter, [&](CutSegment segment, uint32_t /*node*/) {
      for (dvec2& end : segment.ends) end = basis.flattened(transform_point(to_shell, own.lifted(end)));
      segments.push_back(segment);
    });
  }
  return segments;
}

}  // namespace

void write_cap(const Geometry& geometry, const GeometryFilter& filter, const CapStyle& style, ClusterWriter& writer,
               const Progress& progress) {
  write_cap_around({}, geometry, filter, style, writer, progress);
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
  std::map<Key, Cap> known;
  // The model's cap material suits a single part, but it would merge the parts of an assembly.
  const bool has_parts =
      scene.statistics().objects - static_cast<uint64_t>(!scene.models.empty() && scene.models.back().is_prop) > 1;
  CapColours shades;
  std::vector<ShownMesh> crossed;
  meshes.for_each([&](const ShownMesh& mesh) {
    if (mesh.filter.plane) crossed.push_back(mesh);
  });
  // Only the largest mesh can be a room that contains other meshes.
  const auto radius_of = [](const ShownMesh& mesh) {
    return transformed({mesh.geometry->bounds.low, mesh.geometry->bounds.high}, mesh.to_world).radius();
  };
  const auto shell = std::max_element(crossed.begin(), crossed.end(), [&](const ShownMesh& a, const ShownMesh& b) {
    return radius_of(a) < radius_of(b);
  });
  for (const ShownMesh& mesh : crossed) {
    const GeometryFilter& filter = mesh.filter;
    const dvec4& plane = *filter.plane;
    Cap& cap =
        known[{mesh.geometry, filter.hidden_nodes, filter.hidden_materials, {plane.x, plane.y, plane.z, plane.w}}];
    // The parts of a batch differ by vertex colours. Instances may share a cap, and so differ by material.
    std::map<uint32_t, vec3> colours = has_parts ? CapColours::along_cut(mesh) : std::map<uint32_t, vec3>();
    const auto of_instance = colours.extract(kNoIndex);
    if (!cap.geometry) {
      for (auto& [node, colour] : colours) colour = shades.distinct(colour);
      ClusterWriter writer(!colours.empty());
      write_cap_around(&mesh == &*shell ? segments_beside(mesh, crossed) : std::vector<CutSegment>(), *mesh.geometry,
                       filter, {}, writer, progress, colours);
      cap.geometry = std::make_shared<Geometry>(std::move(writer).finish(mesh.geometry->normalisation));
      cap.outline = std::make_shared<Geometry>(outline_of(mesh));
    }
    if (cap.geometry->clusters.empty()) continue;
    made->caps.push_back({cap.geometry, mesh.model, mesh.instance, cap.outline});
    if (has_parts)
      made->caps.back().material =
          std::make_shared<Material>(Material{.name = "Cut",
                                              .diffuse = of_instance ? shades.distinct(of_instance.mapped()) : vec3(1),
                                              .specular = vec3(0)});
  }
  return made;
}

}  // namespace durer
