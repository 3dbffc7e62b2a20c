#include "renderer/query/part_sizes.h"

#include <numeric>

namespace durer {

PartSizes::Counts PartSizes::count(const Asset& asset) {
  Counts counts{std::vector<uint64_t>(asset.nodes.size() + 1), std::vector<uint64_t>(asset.materials.size())};
  for (const Instance& instance : asset.instances) {
    const Geometry& mesh = *asset.meshes[instance.mesh];
    for (const Submesh& submesh : mesh.submeshes) {
      counts.of_material[submesh.material] += submesh.primitive_count;
      if (mesh.nodes.empty()) counts.before_node[instance.node + 1] += submesh.primitive_count;
    }
    if (mesh.nodes.empty()) continue;
    for (const Cluster& cluster : mesh.clusters) {
      if (cluster.node != Cluster::kSeveralNodes) {
        counts.before_node[cluster.node + 1] += cluster.primitive_count;
        continue;
      }
      for (uint32_t i = 0; i < cluster.primitive_count; ++i)
        ++counts.before_node[mesh.nodes[cluster.first_primitive + i] + 1];
    }
  }
  std::partial_sum(counts.before_node.begin(), counts.before_node.end(), counts.before_node.begin());
  return counts;
}

uint64_t PartSizes::primitives_in(const Scene& scene, const PartId& part) {
  const std::shared_ptr<const Asset>& asset = scene.models[part.model].asset;
  if (part.kind == PartId::Kind::Model) return asset->statistics.primitives();
  auto known = known_.find(asset);
  if (known == known_.end()) known = known_.emplace(asset, count(*asset)).first;
  const Counts& counts = known->second;
  if (part.kind == PartId::Kind::Material) return counts.of_material[part.index];
  return counts.before_node[asset->nodes[part.index].end] - counts.before_node[part.index];
}

}  // namespace durer
