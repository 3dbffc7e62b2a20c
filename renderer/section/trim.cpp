#include "renderer/section/trim.h"

#include <utility>

namespace durer {
namespace {

void add_kept_piece(const Geometry& geometry, const GeometryFilter& filter, uint32_t index, Primitive kind,
                    ClusterWriter& writer) {
  const ClusterPrimitive& primitive = geometry.primitives[index];
  const std::array<vec3, 3> corners = geometry.corners_of(index);
  const dvec3 heights(filter.height_of(corners[0]), filter.height_of(corners[1]), filter.height_of(corners[2]));
  std::vector<WholeVertex> polygon;
  std::vector<bool> starts_edge;
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    const bool is_kept = heights[k] <= 0;
    const bool is_edge = (primitive.edges >> k & 1) != 0;
    if (is_kept) {
      polygon.push_back(vertex_at(geometry, primitive, dmat3(1)[k]));
      starts_edge.push_back(is_edge);
    }
    if (is_kept == (heights[next] <= 0)) continue;
    const int kept = is_kept ? k : next;
    const int removed = k + next - kept;
    const double fraction = crossing_fraction(heights[kept], heights[removed]);
    polygon.push_back(vertex_at(geometry, primitive, glm::mix(dmat3(1)[kept], dmat3(1)[removed], fraction)));
    polygon.back().vertex.position = glm::mix(dvec3(corners[kept]), dvec3(corners[removed]), fraction);
    starts_edge.push_back(is_kept || is_edge);
  }
  const uint32_t node = geometry.node_of(index);
  if (kind == Primitive::Line) return writer.add({polygon[0], polygon[1], polygon[1]}, kAllEdges, node);
  for (size_t i = 2; i < polygon.size(); ++i) {
    const int edges = (i == 2 && starts_edge[0] ? 1 : 0) | (starts_edge[i - 1] ? 2 : 0) |
                      (i + 1 == polygon.size() && starts_edge[i] ? 4 : 0);
    writer.add({polygon[0], polygon[i - 1], polygon[i]}, static_cast<EdgeFlags>(edges), node);
  }
}

void add_kept_primitives(const Geometry& geometry, const GeometryFilter& filter, const Cluster& cluster,
                         ClusterWriter& writer) {
  std::vector<uint32_t> crossing;
  writer.copy(geometry, cluster, [&](uint32_t index) {
    if (filter.hides_node(geometry.node_of(index))) return false;
    int removed = 0;
    for (const vec3& corner : geometry.corners_of(index)) removed += filter.height_of(corner) > 0 ? 1 : 0;
    if (removed == 1 || removed == 2) crossing.push_back(index);
    return removed == 0;
  });
  for (const uint32_t index : crossing)
    add_kept_piece(geometry, filter, index, geometry.submeshes[cluster.submesh].primitive, writer);
}

}  // namespace

Geometry trimmed(const Geometry& geometry, const GeometryFilter& filter, std::optional<CapStyle> cap,
                 const Progress& progress) {
  ClusterWriter writer(!geometry.attributes.empty());
  const auto add_cap_once = [&] {
    if (const std::optional<CapStyle> style = std::exchange(cap, std::nullopt); style && filter.plane)
      write_cap(geometry, filter, *style, writer, progress);
  };
  for (size_t index = 0; index < geometry.clusters.size(); ++index) {
    progress.throw_if_cancelled();
    const Cluster& cluster = geometry.clusters[index];
    const Submesh& submesh = geometry.submeshes[cluster.submesh];
    // All triangles must precede the lines and points.
    if (submesh.primitive != Primitive::Triangle) add_cap_once();
    if (cluster.first_primitive == submesh.first_primitive) writer.begin_submesh(submesh);
    if (filter.shown_of(geometry, index) != Shown::None) add_kept_primitives(geometry, filter, cluster, writer);
  }
  add_cap_once();
  return std::move(writer).finish(geometry.normalisation);
}

}  // namespace durer
