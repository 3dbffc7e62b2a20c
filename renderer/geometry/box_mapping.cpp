#include "renderer/geometry/box_mapping.h"

#include "renderer/geometry/cluster_writer.h"

namespace durer {

Geometry box_mapped(const Geometry& geometry, const Progress& progress) {
  const Box& whole = geometry.bounds;
  const float side = std::max(whole.size()[whole.longest_axis()], 1e-30F);
  ClusterWriter writer(true);
  for (Submesh submesh : geometry.submeshes) {
    submesh.has_uvs = true;
    writer.begin_submesh(submesh);
    for (uint32_t index = submesh.first_primitive; index < submesh.first_primitive + submesh.primitive_count; ++index) {
      progress.throw_if_cancelled();
      std::array<WholeVertex, 3> corners;
      for (int k = 0; k < 3; ++k) corners[k] = vertex_at(geometry, geometry.primitives[index], dmat3(1)[k]);
      const vec3 facing = glm::cross(corners[1].vertex.position - corners[0].vertex.position,
                                     corners[2].vertex.position - corners[0].vertex.position);
      const int axis = facing == vec3(0) ? 2 : Box{vec3(0), glm::abs(facing)}.longest_axis();
      const vec3 outward = mat3(facing[axis] < 0 ? -1 : 1)[axis];
      const vec3 upward = axis == 1 ? vec3(0, 0, -outward.y) : vec3(0, 1, 0);
      for (WholeVertex& corner : corners) {
        const vec3 offset = (corner.vertex.position - whole.centre()) / side;
        corner.attributes.uv = vec2(glm::dot(offset, glm::cross(upward, outward)), glm::dot(offset, upward)) + 0.5F;
      }
      writer.add(corners, geometry.primitives[index].edges, geometry.node_of(index));
    }
  }
  return std::move(writer).finish(geometry.normalisation);
}

}  // namespace durer
