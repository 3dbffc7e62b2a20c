#include "formats/export/export_parts.h"

#include <map>
#include <unordered_map>
#include "renderer/geometry/geometry_kind.h"
#include "renderer/mesh/position_key.h"
#include "renderer/scene/parts.h"
#include "renderer/section/trim.h"

namespace durer {
namespace {

/// Returns a key that is equal for vertices that the file cannot tell apart. Clusters repeat the vertices that they
/// share.
uint64_t vertex_key(const ExportPart& part, uint32_t vertex) {
  const Geometry& geometry = *part.geometry;
  uint64_t key =
      hash_with(key_of_position(geometry.vertices[vertex].position),
                uint64_t{part.has_normals ? geometry.vertices[vertex].normal : 0} << 32 | part.colour(vertex));
  for (int set = 0; set < kMaxUvSets; ++set) {
    if (part.submesh->has_uv_set(set)) key = hash_with(key, key_of_position(vec3(geometry.uv_of(vertex, set), 0)));
  }
  return key;
}

void add_submesh(const Scene& scene, const ShownMesh& mesh, const ExportPart& like, ExportParts& all,
                 const Progress& progress) {
  struct Growing {
    ExportPart part;
    std::unordered_map<uint64_t, uint32_t> known;
  };
  const Geometry& geometry = *like.geometry;
  const bool is_mirrored = glm::determinant(dmat3(like.transform)) < 0 && like.corner_count() == 3;
  std::map<uint32_t, Growing> by_node;
  for (uint32_t i = 0; i < like.submesh->primitive_count; ++i) {
    progress.throw_if_cancelled();
    const uint32_t index = like.submesh->first_primitive + i;
    auto& [part, known] = by_node[geometry.nodes.empty() ? mesh.node : geometry.nodes[index]];
    if (part.geometry == nullptr) part = like;
    for (int k = 0; k < static_cast<int>(like.corner_count()); ++k) {
      const uint32_t vertex = geometry.primitives[index].vertex(is_mirrored ? 2 - k : k);
      const auto [entry, is_new] =
          known.try_emplace(vertex_key(part, vertex), static_cast<uint32_t>(part.vertices.size()));
      if (is_new) part.vertices.push_back(vertex);
      if (is_new) all.bounds.add(part.position(vertex));
      part.indices.push_back(entry->second);
    }
  }
  for (auto& [node, growing] : by_node) {
    growing.part.name = name_of(scene, {mesh.model, PartId::Kind::Node, node});
    all.parts.push_back(std::move(growing.part));
  }
}

}  // namespace

ExportParts gather_parts(const Scene& scene, const Cutaway& cutaway, const dmat4& transform,
                         bool keeps_generated_normals, ThreadPool& pool, const Progress& progress) {
  ExportParts all;
  ShownMeshes(scene, cutaway).for_each([&](const ShownMesh& mesh) {
    if (scene.models[mesh.model].is_prop) return;
    const auto keep = [&](Geometry made) {
      return all.owned.emplace_back(std::make_unique<Geometry>(std::move(made))).get();
    };
    const Geometry* geometry = mesh.geometry;
    if (std::optional<Geometry> clusters = geometry->kind().to_clusters(*geometry, pool, progress))
      geometry = keep(std::move(*clusters));
    if (!mesh.filter.is_empty()) geometry = keep(trimmed(*geometry, mesh.filter, std::nullopt, progress));
    const dmat4 matrix = transform * mesh.to_world;
    for (const Submesh& submesh : geometry->submeshes) {
      const Material& material = mesh.materials[submesh.material];
      const bool has_normals = submesh.has_normals && (!submesh.has_generated_normals ||
                                                       (keeps_generated_normals && !material.is_flat_without_normals));
      add_submesh(scene, mesh, {"", &material, geometry, &submesh, matrix, normal_matrix(dmat3(matrix)), has_normals},
                  all, progress);
    }
  });
  return all;
}

}  // namespace durer
