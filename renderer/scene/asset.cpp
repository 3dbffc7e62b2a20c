#include "renderer/scene/asset.h"

#include "renderer/core/assert.h"

#include <algorithm>
#include "renderer/core/text.h"
#include "renderer/geometry/geometry_kind.h"

namespace durer {

ModelStatistics& ModelStatistics::operator+=(const ModelStatistics& other) {
  triangles += other.triangles;
  lines += other.lines;
  points += other.points;
  vertices += other.vertices;
  materials += other.materials;
  textures += other.textures;
  objects += other.objects;
  splats += other.splats;
  return *this;
}

bool names_variant(std::string_view list, std::string_view set, std::string_view choice) {
  const std::vector<std::string_view> items = split(list, ',');
  return !choice.empty() && std::any_of(items.begin(), items.end(), [&](std::string_view item) {
    return item == choice || item == std::string(set).append("=").append(choice);
  });
}

bool Asset::has_uvs() const {
  return std::any_of(meshes.begin(), meshes.end(), [](const auto& mesh) { return mesh->has_uvs(); });
}

void Asset::set_batch(Mesh mesh, ThreadPool& pool, Progress& progress) {
  const uint32_t node = mesh.runs.empty() ? 0 : mesh.runs.front().node;
  set_batch(make_geometry(std::move(mesh), Normalisation(bounds), pool, progress), node);
}

void Asset::set_batch(Geometry geometry, uint32_t node) {
  if (nodes.empty()) nodes.emplace_back();
  meshes = {std::make_shared<const Geometry>(std::move(geometry))};
  instances.clear();
  statistics.triangles = statistics.lines = statistics.points = statistics.splats = 0;
  add_instance({0, node});
  index_nodes();
  is_one_batch = true;
}

void Asset::add_instance(const Instance& instance) {
  DURER_ASSERT(instance.mesh < meshes.size() && instance.node < nodes.size());
  instances.push_back(instance);
  is_one_batch = false;
  const Geometry& geometry = *meshes[instance.mesh];
  statistics.splats += geometry.kind().splat_count(geometry);
  for (const Submesh& submesh : geometry.submeshes) {
    switch (submesh.primitive) {
      case Primitive::Triangle: statistics.triangles += submesh.primitive_count; break;
      case Primitive::Line: statistics.lines += submesh.primitive_count; break;
      case Primitive::Point: statistics.points += submesh.primitive_count; break;
    }
  }

  if (geometry.nodes.empty()) nodes[instance.node].object = 0;
  for (const uint32_t node : geometry.nodes) nodes[node].object = 0;
}

void Asset::index_nodes() {
  statistics.objects = 0;
  for (uint32_t index = 0; index < nodes.size(); ++index) {
    Node& node = nodes[index];
    if (node.is_object()) node.object = static_cast<uint32_t>(statistics.objects++);
    node.subtree_has_object = node.is_object();
    node.end = index + 1;
  }
  for (size_t index = nodes.size(); index-- > 0;) {
    const Node& node = nodes[index];
    if (node.parent == kNoIndex) continue;
    DURER_ASSERT(node.parent < index);  // Nodes are listed depth first.
    Node& parent = nodes[node.parent];
    parent.end = std::max(parent.end, node.end);
    parent.subtree_has_object |= node.subtree_has_object;
  }
}

}  // namespace durer
